using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// Local search with don't-look bits. Its step is the sequential 3-opt move, which includes 2-opt and Or-opt;
/// when no step gains, the most promising is made and the search goes on from there, as in Lin-Kernighan.
/// </summary>
internal sealed class TourDescent(TourCosts costs, TrailGraph graph, Tour tour)
{
    private const int FewestCities = 3, Breadth = 6, MostSteps = 10;
    private readonly Queue<int> awake = [];
    private readonly List<int> touched = [];
    private readonly List<(int, int)> added = [];
    private bool[] isAwake = [];

    /// <summary>Which cities are in the tour; a neighbour may not be.</summary>
    public bool[] InTour { get; set; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(int city)
    {
        if (city >= isAwake.Length) Array.Resize(ref isAwake, graph.Slots);
        if (!isAwake[city]) awake.Enqueue(city);
        isAwake[city] = true;
    }

    /// <summary>Improves the tour around the cities that are awake, looking at no more than <paramref name="most"/>. Returns the gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run(int most = int.MaxValue)
    {
        double gain = 0;
        while (awake.TryDequeue(out var city))
        {
            isAwake[city] = false;
            if (most-- <= 0 || tour.Count < FewestCities || !InTour[city]) continue;
            var step = costs.IsDirected ? SwapPaths(city) : Chain(city);
            if (step == 0 && !costs.IsDirected)
            {
                tour.Turn();
                step = Chain(city);
            }
            gain += step;
        }
        return gain;
    }

    /// <summary>Breaks the edge after <paramref name="t1"/> and tries to close the tour at a gain. Cities are numbered as by Lin and Kernighan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Chain(int t1)
    {
        var mark = tour.Mark;
        touched.Clear();
        added.Clear();
        var open = costs.Of(t1, tour.Next(t1));
        for (var depth = 0; depth < MostSteps; depth++)
        {
            var t2 = tour.Next(t1);
            var move = BestMove(t1, t2, open, out var closed);
            if (move.T3 < 0 || (closed <= costs.Noise && depth + 1 == MostSteps)) break;
            Make(t2, move);
            if (closed > costs.Noise)
            {
                Wake(t1);
                foreach (var city in touched) Wake(city);
                return closed;
            }
            open = move.Open;
        }
        tour.UndoTo(mark);
        return 0;
    }

    /// <summary>The first move that gains when closed, or else the one that leaves most in hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Move BestMove(int t1, int t2, double open, out double closed)
    {
        var best = new Move(-1, -1, -1, -1, 0);
        foreach (var second in Candidates(t2))
        {
            var t3 = second.To;
            if (second.Distance * costs.Network.FastestPace >= open) break;
            if (t3 == t1 || t3 == tour.Next(t2) || !InTour[t3] || open - costs.Of(t2, t3) is not (> 0 and var g1)) continue;
            var toT3 = tour.StepsBetween(t2, t3);
            for (var side = 0; side < 2; side++)
            {
                // Taking the edge before t3 leaves a path that can be closed. The one after leaves a loop, which the third edge must open.
                var t4 = side == 0 ? tour.Previous(t3) : tour.Next(t3);
                if (WasAdded(t3, t4)) continue;
                var g2 = g1 + costs.Of(t3, t4);
                if (side == 0 && (closed = g2 - costs.Of(t4, t1)) > costs.Noise) return new Move(t3, t4, -1, -1, g2);
                foreach (var third in Candidates(t4))
                {
                    var t5 = third.To;
                    if (third.Distance * costs.Network.FastestPace >= g2) break;
                    if (!InTour[t5] || t5 == tour.Next(t4) || t5 == tour.Previous(t4)) continue;
                    var inFirstPath = tour.StepsBetween(t2, t5) <= toT3;
                    if ((side == 0 ? t5 == t1 : !inFirstPath) || g2 - costs.Of(t4, t5) is not (> 0 and var g3)) continue;
                    for (var way = 0; way <= side; way++)
                    {
                        if (side == 1 && t5 == (way == 0 ? t3 : t2)) continue;
                        var t6 = (side == 0 ? inFirstPath : way == 0) ? tour.Next(t5) : tour.Previous(t5);
                        var g4 = g3 + costs.Of(t5, t6);
                        if ((closed = g4 - costs.Of(t6, t1)) > costs.Noise) return new Move(t3, t4, t5, t6, g4);
                        if (g4 > best.Open && !WasAdded(t5, t6)) best = new Move(t3, t4, t5, t6, g4);
                    }
                }
            }
        }
        closed = 0;
        return best;
    }

    /// <summary>Leaves the move's last city where <paramref name="t2"/> was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Make(int t2, in Move move)
    {
        var (t3, t4, t5, t6, _) = move;
        if (t4 == tour.Previous(t3))
        {
            tour.Flip(t2, t4);
            if (t5 >= 0) tour.Flip(t4, t6);
        }
        else if (t6 == tour.Next(t5))
        {
            SwapNeighbouringPaths(t2, t5, t6, t3);
        }
        else
        {
            tour.Flip(t2, t6);
            tour.Flip(t5, t3);
        }
        touched.AddRange(t5 < 0 ? (ReadOnlySpan<int>)[t2, t3, t4] : [t2, t3, t4, t5, t6]);
        added.Add((t2, t3));
        added.Add((t4, t5));
    }

    /// <summary>The one 3-opt move that reverses nothing: a, [a1..b], [b1..c], c1 becomes a, [b1..c], [a1..b], c1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SwapPaths(int a)
    {
        var a1 = tour.Next(a);
        foreach (var first in graph.Row(a))
        {
            var b1 = first.To;
            if (!InTour[b1] || b1 == a1 || costs.Of(a, a1) - costs.Of(a, b1) is not (> 0 and var g1)) continue;
            var b = tour.Previous(b1);
            g1 += costs.Of(b, b1);
            foreach (var second in graph.Row(b))
            {
                var c1 = second.To;
                if (!InTour[c1] || c1 == b1 || tour.StepsBetween(b1, c1) > tour.StepsBetween(b1, a)) continue;
                var c = tour.Previous(c1);
                var gain = g1 - costs.Of(b, c1) + costs.Of(c, c1) - costs.Of(c, a1);
                if (gain <= costs.Noise) continue;
                SwapNeighbouringPaths(a1, b, b1, c);
                foreach (var city in (ReadOnlySpan<int>)[a, a1, b, b1, c, c1]) Wake(city);
                return gain;
            }
        }
        return 0;
    }

    private void SwapNeighbouringPaths(int firstFrom, int firstTo, int secondFrom, int secondTo)
    {
        tour.Flip(firstFrom, secondTo);
        tour.Flip(secondTo, secondFrom);
        tour.Flip(firstTo, firstFrom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Edge> Candidates(int city)
    {
        var row = graph.Row(city);
        return row[..Math.Min(row.Length, Breadth)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool WasAdded(int a, int b)
    {
        foreach (var (from, to) in System.Runtime.InteropServices.CollectionsMarshal.AsSpan(added))
        {
            if ((from == a && to == b) || (from == b && to == a)) return true;
        }
        return false;
    }

    /// <summary><paramref name="Open"/> is the gain so far, before the edge that closes the tour.</summary>
    private readonly record struct Move(int T3, int T4, int T5, int T6, double Open);
}
