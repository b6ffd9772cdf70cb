using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Shops;

/// <summary>
/// Backtracking over the order of each pair of operations that share a resource (Grimes, Hebrard and Malapert). Time
/// windows are narrowed after each decision. It decides first the pair with the smallest windows for the failures that
/// it has caused, and first in the way of a guiding solution. This solves tight open shops, where local search is weak,
/// and when it runs out of decisions it has proved a bound.
/// A literal is one order of a pair: 2p puts pair p as it is listed, and 2p + 1 reverses it. Each operation has two
/// entries: its head, and n places on its tail, both with its own duration. Tails are heads with time reversed, so one
/// rule serves both.
/// </summary>
internal sealed class DisjunctiveBacktracking
{
    private readonly int count;
    private readonly (int One, int Other)[] pairs;

    // The problem, by entry.
    private readonly long[] durations;
    private readonly int[][] successors;
    private readonly Disjunction[][] disjunctions;

    /// <summary>By entry: the operation's earliest end, or its tail.</summary>
    private readonly long[] ends;

    /// <summary>By entry: the length of the chain of delays that last raised it.</summary>
    private readonly int[] depths;

    /// <summary>By literal.</summary>
    private readonly bool[] holds;

    /// <summary>By pair: 1 plus the failures that it has caused.</summary>
    private readonly float[] failureWeights;

    // The pairs in open[..openCount] are undecided. Those behind stand in the order in which they were decided,
    // so undoing only moves the border.
    private readonly int[] open;
    private readonly int[] placeInOpen;
    private int openCount;

    // A ring of the entries whose rise has yet to be passed on.
    private readonly int[] queue;
    private readonly bool[] isQueued;
    private int queueHead;
    private int queueLength;

    private readonly Stack<(int Entry, long End)> undoLog = new();
    private readonly Stack<Decision> decisions = new();

    private int[] guidePositions = [];
    private long makespanLimit;

    public DisjunctiveBacktracking(ShopModel model)
    {
        count = model.Count;
        pairs = [.. model.UnorderedResources.SelectMany(PairsAmong).Distinct()];

        var reversedArcs = model.Graph.Predecessors.Select(row => Array.ConvertAll(row, item => count + item));
        durations = [.. model.Durations, .. model.Durations];
        successors = [.. model.Graph.Successors, .. reversedArcs];
        disjunctions = DisjunctionsByEntry();

        ends = new long[2 * count];
        depths = new int[2 * count];
        holds = new bool[2 * pairs.Length];
        failureWeights = [.. pairs.Select(_ => 1f)];
        open = [.. Enumerable.Range(0, pairs.Length)];
        placeInOpen = new int[pairs.Length];
        queue = new int[2 * count];
        isQueued = new bool[2 * count];
    }

    /// <summary>Where a search stands.</summary>
    public enum Outcome
    {
        Searching,
        Found,
        Exhausted,
    }

    /// <summary>Since the last start.</summary>
    public long Failures { get; private set; }

    /// <summary>The operations by start, after <see cref="Outcome.Found"/>.</summary>
    public int[] Solution => Sequences.SortedBy(count, item => ends[item] - durations[item]);

    public static long CountPairs(ShopModel model) =>
        model.UnorderedResources.Sum(users => users.Length * (users.Length - 1L) / 2);

    /// <summary>Looks anew for a schedule of at most this makespan. The weights of past failures are kept.</summary>
    public Outcome Start(long makespan, int[] guide, Rng rng)
    {
        makespanLimit = makespan;
        guidePositions = guide.Positions();
        Failures = 0;
        undoLog.Clear();
        decisions.Clear();
        Array.Clear(holds);
        Array.Clear(ends);

        openCount = pairs.Length;
        rng.Shuffle(open.AsSpan());
        for (var at = 0; at < open.Length; at++)
            placeInOpen[open[at]] = at;

        var fits = true;
        for (var entry = 0; entry < ends.Length; entry++)
            fits &= Delay(entry, start: 0, depth: 0);
        return Propagate(fits) ? Outcome.Searching : Outcome.Exhausted;
    }

    /// <summary>Makes up to this many decisions, and backtracks from those that fail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outcome Search(int steps)
    {
        for (; steps > 0; steps--)
        {
            if (openCount == 0)
                return Outcome.Found;

            var literal = ChooseLiteral();
            decisions.Push(new Decision(literal, undoLog.Count, openCount));
            while (!Propagate(Assign(literal)))
            {
                Failures++;
                if (!decisions.TryPop(out var decision))
                    return Outcome.Exhausted;
                Undo(decision);
                literal = Opposite(decision.Literal);
            }
        }
        return Outcome.Searching;
    }

    private static IEnumerable<(int One, int Other)> PairsAmong(int[] items) =>
        items.SelectMany((one, at) => items.Skip(at + 1).Select(other => (one, other)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Opposite(int literal) => literal ^ 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PairOf(int literal) => literal >> 1;

    private Disjunction[][] DisjunctionsByEntry()
    {
        List<Disjunction>[] lists = [.. Enumerable.Range(0, 2 * count).Select(_ => new List<Disjunction>())];
        foreach (var (pair, (one, other)) in pairs.Index())
        {
            var asListed = 2 * pair;
            lists[one].Add(new Disjunction(other, asListed));
            lists[other].Add(new Disjunction(one, Opposite(asListed)));
            lists[count + one].Add(new Disjunction(count + other, Opposite(asListed)));
            lists[count + other].Add(new Disjunction(count + one, asListed));
        }
        return Array.ConvertAll(lists, list => list.ToArray());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Undo(Decision decision)
    {
        while (undoLog.Count > decision.UndoLogLength)
        {
            var (entry, end) = undoLog.Pop();
            ends[entry] = end;
        }
        for (; openCount < decision.OpenCount; openCount++)
        {
            var pair = open[openCount];
            holds[2 * pair] = false;
            holds[2 * pair + 1] = false;
        }
    }

    /// <summary>
    /// The open pair with the fewest possible starts for its weight, in the order that the guide has.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseLiteral()
    {
        var best = 0;
        var bestStarts = float.MaxValue;
        var bestWeight = 1f;
        var bounds = ends;
        foreach (var pair in open.AsSpan(0, openCount))
        {
            var (one, other) = pairs[pair];
            var taken = bounds[one] + bounds[count + one] + bounds[other] + bounds[count + other];
            float starts = 2 * makespanLimit + 2 + durations[one] + durations[other] - taken;
            if (starts * bestWeight < bestStarts * failureWeights[pair])
            {
                best = pair;
                bestStarts = starts;
                bestWeight = failureWeights[pair];
            }
        }
        return 2 * best + (guidePositions[pairs[best].One] < guidePositions[pairs[best].Other] ? 0 : 1);
    }

    /// <summary>Gives a pair its order, and says whether both operations still fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Assign(int literal)
    {
        var pair = PairOf(literal);
        Close(pair);
        holds[literal] = true;

        var (first, second) = pairs[pair];
        if ((literal & 1) != 0)
            (first, second) = (second, first);
        if (Delay(second, ends[first], depth: 0) && Delay(count + first, ends[count + second], depth: 0))
            return true;

        failureWeights[pair]++;
        return false;
    }

    /// <summary>Swaps a pair with the last open one, and moves the border past it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Close(int pair)
    {
        openCount--;
        var place = placeInOpen[pair];
        var last = open[openCount];
        open[place] = last;
        placeInOpen[last] = place;
        open[openCount] = pair;
        placeInOpen[pair] = openCount;
    }

    /// <summary>
    /// Lets an operation start no sooner than this, and says whether it still fits. A chain of more delays than there
    /// are operations has gone round a cycle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Delay(int entry, long start, int depth)
    {
        if (start + durations[entry] <= ends[entry])
            return true;

        undoLog.Push((entry, ends[entry]));
        ends[entry] = start + durations[entry];
        depths[entry] = depth;
        if (!isQueued[entry])
        {
            isQueued[entry] = true;
            queue[Wrap(queueHead + queueLength)] = entry;
            queueLength++;
        }
        return start + ends[Mirror(entry)] <= makespanLimit && depth <= count;
    }

    /// <summary>Empties the queue even after a failure, and says whether all still fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Propagate(bool fits)
    {
        while (queueLength > 0)
        {
            var entry = queue[queueHead];
            queueHead = Wrap(queueHead + 1);
            queueLength--;
            isQueued[entry] = false;
            fits = fits && PropagateFrom(entry);
        }
        return fits;
    }

    /// <summary>Delays what follows an entry, and orders each open pair in which it can no longer come first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool PropagateFrom(int entry)
    {
        var end = ends[entry];
        var depth = depths[entry] + 1;
        var toMirror = entry < count ? count : -count;
        foreach (var successor in successors[entry])
        {
            if (!Delay(successor, end, depth))
                return false;
        }

        foreach (var (other, comesFirst) in disjunctions[entry])
        {
            if (holds[comesFirst])
            {
                if (Delay(other, end, depth))
                    continue;
                failureWeights[PairOf(comesFirst)]++;
                return false;
            }

            var comesSecond = Opposite(comesFirst);
            if (end + ends[other + toMirror] > makespanLimit && !holds[comesSecond] && !Assign(comesSecond))
                return false;
        }
        return true;
    }

    /// <summary>The other entry of the same operation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Mirror(int entry) => entry < count ? entry + count : entry - count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wrap(int place) => place < queue.Length ? place : place - queue.Length;

    /// <summary>
    /// A pair as one of its entries sees it: the other entry, and the literal that puts this one first.
    /// </summary>
    private readonly record struct Disjunction(int Other, int ComesFirst);

    /// <summary>A literal that was chosen, and the state to go back to if it fails.</summary>
    private readonly record struct Decision(int Literal, int UndoLogLength, int OpenCount);
}
