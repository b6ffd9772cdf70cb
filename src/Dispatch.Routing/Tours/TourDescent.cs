using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>
/// Local search with don't-look bits. Its step is the sequential 3-opt move, which includes 2-opt and Or-opt;
/// when no step gains, the most promising is made and the search goes on from there, as in Lin-Kernighan.
/// </summary>
internal sealed class TourDescent(TourCosts costs, TourGuide guide, Tour tour, int mostSteps = 10)
{
    private const int FewestCities = 3;
    private readonly Queue<int> awake = [];
    private readonly List<int> touched = [];
    private readonly List<(int, int)> added = [];
    private bool[] isAwake = [];

    /// <summary>Which cities are in the tour; a neighbour may not be.</summary>
    public bool[] InTour { get; set; } = [];

    /// <summary>In a <see cref="TourWindow"/>, the other end of each city's edge that must stay.</summary>
    public int[]? Beyond { get; set; }

    public Tour Tour => tour;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFixed(int a, int b) => Beyond is { } ends && ends[a] == b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(int city)
    {
        if (city >= isAwake.Length)
            Array.Resize(ref isAwake, InTour.Length);
        if (!isAwake[city])
            awake.Enqueue(city);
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
            if (most-- <= 0 || tour.Count < FewestCities || !InTour[city])
                continue;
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
        if (IsFixed(t1, tour.Next(t1)))
            return 0;
        var mark = tour.Mark;
        touched.Clear();
        added.Clear();
        var open = guide.Cost(t1, tour.Next(t1));
        for (var depth = 0; depth < mostSteps; depth++)
        {
            var t2 = tour.Next(t1);
            var move = BestMove(t1, t2, open, out var closed);
            if (move.T3 < 0 || (closed <= costs.Noise && depth + 1 == mostSteps))
                break;
            Make(t2, move);
            if (closed > costs.Noise)
            {
                Wake(t1);
                foreach (var city in touched)
                    Wake(city);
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
        foreach (var second in guide.Leads(t2))
        {
            var t3 = second.To;
            if (open - second.Cost is not (> 0 and var g1) || t3 == t1 || !InTour[t3] || t3 == tour.Next(t2))
                continue;
            var toT3 = tour.StepsBetween(t2, t3);
            for (var side = 0; side < 2; side++)
            {
                // Taking the edge before t3 leaves a path that can be closed. The one after leaves a loop, which the third edge must open.
                var t4 = side == 0 ? tour.Previous(t3) : tour.Next(t3);
                if (MustStay(t3, t4))
                    continue;
                var g2 = g1 + guide.Cost(t3, t4);
                if (side == 0 && (closed = g2 - guide.Cost(t4, t1)) > costs.Noise)
                    return new Move(t3, t4, -1, -1, g2);
                foreach (var third in guide.Leads(t4))
                {
                    var t5 = third.To;
                    if (
                        g2 - third.Cost is not (> 0 and var g3)
                        || !InTour[t5]
                        || t5 == tour.Next(t4)
                        || t5 == tour.Previous(t4)
                    )
                        continue;
                    var inFirstPath = tour.StepsBetween(t2, t5) <= toT3;
                    if (side == 0 ? t5 == t1 : !inFirstPath)
                        continue;
                    for (var way = 0; way <= side; way++)
                    {
                        if (side == 1 && t5 == (way == 0 ? t3 : t2))
                            continue;
                        var t6 = (side == 0 ? inFirstPath : way == 0) ? tour.Next(t5) : tour.Previous(t5);
                        if (IsFixed(t5, t6))
                            continue;
                        var g4 = g3 + guide.Cost(t5, t6);
                        if ((closed = g4 - guide.Cost(t6, t1)) > costs.Noise)
                            return new Move(t3, t4, t5, t6, g4);
                        if (g4 > best.Open && !MustStay(t5, t6))
                            best = new Move(t3, t4, t5, t6, g4);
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
            if (t5 >= 0)
                tour.Flip(t4, t6);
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
        if (IsFixed(a, a1))
            return 0;
        foreach (var first in guide.Leads(a))
        {
            var b1 = first.To;
            if (!InTour[b1] || b1 == a1 || guide.Cost(a, a1) - first.Cost is not (> 0 and var g1))
                continue;
            var b = tour.Previous(b1);
            g1 += guide.Cost(b, b1);
            foreach (var second in guide.Leads(b))
            {
                var c1 = second.To;
                if (!InTour[c1] || c1 == b1 || tour.StepsBetween(b1, c1) > tour.StepsBetween(b1, a))
                    continue;
                var c = tour.Previous(c1);
                var gain = g1 - second.Cost + guide.Cost(c, c1) - guide.Cost(c, a1);
                if (gain <= costs.Noise || IsFixed(b, b1) || IsFixed(c, c1))
                    continue;
                SwapNeighbouringPaths(a1, b, b1, c);
                foreach (var city in (ReadOnlySpan<int>)[a, a1, b, b1, c, c1])
                    Wake(city);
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
    private bool MustStay(int a, int b)
    {
        foreach (var (from, to) in System.Runtime.InteropServices.CollectionsMarshal.AsSpan(added))
        {
            if ((from == a && to == b) || (from == b && to == a))
                return true;
        }
        return IsFixed(a, b);
    }

    /// <summary><paramref name="Open"/> is the gain so far, before the edge that closes the tour.</summary>
    private readonly record struct Move(int T3, int T4, int T5, int T6, double Open);
}
