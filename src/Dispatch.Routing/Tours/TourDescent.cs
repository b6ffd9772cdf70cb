using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Routing.Tours;

/// <summary>
/// Local search with don't-look bits. Its step is the sequential 3-opt move, which includes 2-opt and Or-opt; when no
/// step gains, the most promising is made and the search goes on from there, as in Lin-Kernighan.
/// </summary>
/// <remarks>
/// Cities are numbered as by Lin and Kernighan. A move removes the edges t1-t2, t3-t4 and t5-t6, adds t2-t3 and t4-t5,
/// and closes the tour with t6-t1. A 2-opt move closes it sooner, with t4-t1. g1 to g4 are the gains so far, after
/// adding t2-t3, removing t3-t4, adding t4-t5 and removing t5-t6.
/// </remarks>
internal sealed class TourDescent(
    TourCosts costs,
    CandidateEdges candidates,
    Tour tour,
    int mostSteps = TourDescent.UsualMostSteps
)
{
    private const int UsualMostSteps = 10;
    private const int FewestCities = 3;
    private const int NoCity = -1;

    /// <summary>The cities to look at: those whose don't-look bit is off.</summary>
    private readonly Queue<int> awake = [];
    private bool[] isAwake = [];

    // What the chain of steps that is under way has done.
    private readonly List<int> touchedCities = [];
    private readonly List<(int From, int To)> addedEdges = [];

    /// <summary>Which cities are in the tour; a neighbour may not be.</summary>
    public bool[] InTour { get; set; } = [];

    /// <summary>In a <see cref="TourRegion"/>, the other end of each city's edge that must stay.</summary>
    public int[]? FixedNeighbours { get; set; }

    public Tour Tour => tour;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFixed(int a, int b) => FixedNeighbours is { } ends && ends[a] == b;

    /// <summary>Has the next <see cref="Run"/> look at this city.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(int city)
    {
        if (city >= isAwake.Length)
            Array.Resize(ref isAwake, InTour.Length);
        if (!isAwake[city])
            awake.Enqueue(city);
        isAwake[city] = true;
    }

    /// <summary>
    /// Improves the tour around the cities that are awake, looking at no more than <paramref name="mostLooks"/>.
    /// Returns the gain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run(int mostLooks = int.MaxValue)
    {
        double gain = 0;
        for (var looks = 0; awake.TryDequeue(out var city); looks++)
        {
            isAwake[city] = false;
            if (looks < mostLooks && tour.Count >= FewestCities && InTour[city])
                gain += ImproveAt(city);
        }
        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ImproveAt(int city)
    {
        if (costs.IsDirected)
            return TrySwapPaths(city);

        var gain = TryChain(city);
        if (gain != 0)
            return gain;

        // A chain starts with the edge after the city, so this tries the edge before it.
        tour.TurnRound();
        return TryChain(city);
    }

    /// <summary>
    /// Removes the edge after <paramref name="t1"/>, and makes moves until the tour closes at a gain. Returns that
    /// gain, or 0 with the moves undone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TryChain(int t1)
    {
        if (IsFixed(t1, tour.Next(t1)))
            return 0;

        var mark = tour.Mark;
        touchedCities.Clear();
        addedEdges.Clear();

        var openGain = candidates.Cost(t1, tour.Next(t1));
        for (var step = 1; step <= mostSteps; step++)
        {
            var t2 = tour.Next(t1);
            var move = BestMove(t1, t2, openGain);
            var improves = move.ClosedGain > costs.Noise;
            if (move.T3 == NoCity || (!improves && step == mostSteps))
                break;

            Make(t2, move);
            if (improves)
            {
                Wake(t1);
                foreach (var city in touchedCities)
                    Wake(city);
                return move.ClosedGain;
            }
            openGain = move.OpenGain;
        }

        tour.UndoTo(mark);
        return 0;
    }

    /// <summary>The first move that gains when closed, or else the one with the largest gain before closing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Move BestMove(int t1, int t2, double openGain)
    {
        var best = new Move(NoCity, NoCity, NoCity, NoCity, OpenGain: 0, ClosedGain: 0);
        foreach (var edge in candidates.From(t2))
        {
            var t3 = edge.To;
            var g1 = openGain - edge.Cost;
            var canAdd = g1 > 0 && t3 != t1 && InTour[t3] && t3 != tour.Next(t2);
            if (!canAdd)
                continue;

            if (TryRemovingEdgeBefore(t1, t2, t3, g1, ref best) || TryRemovingEdgeAfter(t1, t2, t3, g1, ref best))
                break;
        }
        return best;
    }

    /// <summary>
    /// Removing the edge before t3 leaves a path, which can be closed at once or after one more exchange. True if
    /// <paramref name="best"/> now improves the tour.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRemovingEdgeBefore(int t1, int t2, int t3, double g1, ref Move best)
    {
        var t4 = tour.Previous(t3);
        if (MustStay(t3, t4))
            return false;

        var g2 = g1 + candidates.Cost(t3, t4);
        var twoOptGain = g2 - candidates.Cost(t4, t1);
        if (twoOptGain > costs.Noise)
        {
            best = new Move(t3, t4, NoCity, NoCity, g2, twoOptGain);
            return true;
        }

        var stepsToT3 = tour.StepsBetween(t2, t3);
        foreach (var edge in candidates.From(t4))
        {
            var t5 = edge.To;
            var g3 = g2 - edge.Cost;
            if (!CanAdd(t4, t5, g3) || t5 == t1)
                continue;

            var t6 = tour.StepsBetween(t2, t5) <= stepsToT3 ? tour.Next(t5) : tour.Previous(t5);
            if (TryClosing(t1, t3, t4, t5, t6, g3, ref best))
                return true;
        }
        return false;
    }

    /// <summary>
    /// Removing the edge after t3 leaves a subtour from t2 to t3, which the third exchange must open. True if
    /// <paramref name="best"/> now improves the tour.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRemovingEdgeAfter(int t1, int t2, int t3, double g1, ref Move best)
    {
        var t4 = tour.Next(t3);
        if (MustStay(t3, t4))
            return false;

        var g2 = g1 + candidates.Cost(t3, t4);
        var stepsToT3 = tour.StepsBetween(t2, t3);
        foreach (var edge in candidates.From(t4))
        {
            var t5 = edge.To;
            var g3 = g2 - edge.Cost;
            if (!CanAdd(t4, t5, g3) || tour.StepsBetween(t2, t5) > stepsToT3)
                continue;

            if (t5 != t3 && TryClosing(t1, t3, t4, t5, tour.Next(t5), g3, ref best))
                return true;
            if (t5 != t2 && TryClosing(t1, t3, t4, t5, tour.Previous(t5), g3, ref best))
                return true;
        }
        return false;
    }

    /// <summary>
    /// The edge t4-t5 is new to the tour, and keeps the gain positive (Lin and Kernighan's gain criterion).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanAdd(int t4, int t5, double g3) =>
        g3 > 0 && InTour[t5] && t5 != tour.Next(t4) && t5 != tour.Previous(t4);

    /// <summary>
    /// Prices the whole move, and keeps it in <paramref name="best"/> if it improves the tour or is the most promising
    /// so far. True if it improves the tour.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryClosing(int t1, int t3, int t4, int t5, int t6, double g3, ref Move best)
    {
        if (IsFixed(t5, t6))
            return false;

        var g4 = g3 + candidates.Cost(t5, t6);
        var closedGain = g4 - candidates.Cost(t6, t1);
        if (closedGain > costs.Noise)
        {
            best = new Move(t3, t4, t5, t6, g4, closedGain);
            return true;
        }

        if (g4 > best.OpenGain && !MustStay(t5, t6))
            best = new Move(t3, t4, t5, t6, g4, ClosedGain: 0);
        return false;
    }

    /// <summary>Leaves the move's last city where <paramref name="t2"/> was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Make(int t2, in Move move)
    {
        var (t3, t4, t5, t6, _, _) = move;
        var isTwoOpt = t5 == NoCity;
        if (t4 == tour.Previous(t3))
        {
            tour.Flip(t2, t4);
            if (!isTwoOpt)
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

        touchedCities.AddRange(isTwoOpt ? (ReadOnlySpan<int>)[t2, t3, t4] : [t2, t3, t4, t5, t6]);
        addedEdges.Add((t2, t3));
        addedEdges.Add((t4, t5));
    }

    /// <summary>
    /// The one 3-opt move that reverses nothing: a, [a1..b], [b1..c], c1 becomes a, [b1..c], [a1..b], c1. Makes the
    /// first that gains, and returns its gain or 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TrySwapPaths(int a)
    {
        var a1 = tour.Next(a);
        if (IsFixed(a, a1))
            return 0;

        foreach (var first in candidates.From(a))
        {
            var b1 = first.To;
            if (!InTour[b1] || b1 == a1)
                continue;
            var g1 = candidates.Cost(a, a1) - first.Cost;
            if (!(g1 > 0))
                continue;

            var b = tour.Previous(b1);
            var g2 = g1 + candidates.Cost(b, b1);
            foreach (var second in candidates.From(b))
            {
                var c1 = second.To;
                if (!InTour[c1] || c1 == b1 || tour.StepsBetween(b1, c1) > tour.StepsBetween(b1, a))
                    continue;

                var c = tour.Previous(c1);
                var gain = g2 - second.Cost + candidates.Cost(c, c1) - candidates.Cost(c, a1);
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

    /// <summary>A chain removes neither a fixed edge nor one that it has added itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MustStay(int a, int b)
    {
        foreach (var (from, to) in CollectionsMarshal.AsSpan(addedEdges))
        {
            if ((from == a && to == b) || (from == b && to == a))
                return true;
        }
        return IsFixed(a, b);
    }

    /// <summary>
    /// One step of a chain. <paramref name="OpenGain"/> is the chain's gain before the edge that closes the tour.
    /// <paramref name="ClosedGain"/> is its gain with that edge, or 0 if it has none.
    /// </summary>
    private readonly record struct Move(int T3, int T4, int T5, int T6, double OpenGain, double ClosedGain);
}
