using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>
/// Backtracking over the order of each pair of operations that share a resource (Grimes, Hebrard and Malapert). Time windows are narrowed after each choice.
/// It settles first the pair with the least room for the failures that it has caused, and first in the way of a guiding solution.
/// This solves tight open shops, where local search is weak, and when it runs out of choices it has proved a bound.
/// </summary>
internal sealed class PairSearch
{
    private readonly int count;

    /// <summary>Each operation's head, and n places on its tail, both with its own duration. Tails are heads with time reversed, so one rule serves both.</summary>
    private readonly long[] reach;
    private readonly (int One, int Other)[] pairs;

    /// <summary>For each entry of <c>reach</c>: the other entry of each of its pairs, and the literal that says "this one comes first". Literal 2p + 1 reverses pair p.</summary>
    private readonly (int Other, int Literal)[][] rivals;
    private readonly int[][] followers;
    private readonly bool[] holds;
    private readonly bool[] isQueued;
    private readonly float[] blame;

    // Pairs in open[..openCount] are unsettled. Those behind stand in the order in which they were settled, so undoing only moves the border.
    private readonly int[] open;
    private readonly int[] placeInOpen;
    private readonly int[] queue;
    private readonly int[] depths;
    private readonly long[] durations;
    private readonly Stack<(int Entry, long Reach)> undo = new();
    private readonly Stack<(int Literal, int Undo, int Open)> choices = new();
    private int[] guide = [];
    private int openCount;
    private int queueHead;
    private int queued;
    private long limit;

    public PairSearch(ShopModel model)
    {
        count = model.Count;
        pairs =
        [
            .. model
                .Users.Where((_, resource) => !model.IsChain[resource])
                .SelectMany(users => users.SelectMany((one, at) => users.Skip(at + 1).Select(other => (one, other))))
                .Distinct(),
        ];
        var byEntry = pairs
            .SelectMany(
                (pair, at) =>
                    new (int Entry, int Other, int Literal)[]
                    {
                        (pair.One, pair.Other, 2 * at),
                        (pair.Other, pair.One, 2 * at + 1),
                        (count + pair.One, count + pair.Other, 2 * at + 1),
                        (count + pair.Other, count + pair.One, 2 * at),
                    }
            )
            .ToLookup(link => link.Entry, link => (link.Other, link.Literal));
        rivals = [.. Enumerable.Range(0, 2 * count).Select(entry => byEntry[entry].ToArray())];
        followers =
        [
            .. model.Graph.After,
            .. model.Graph.Before.Select(row => Array.ConvertAll(row, item => count + item)),
        ];
        durations = [.. model.Durations, .. model.Durations];
        reach = new long[2 * count];
        holds = new bool[2 * pairs.Length];
        isQueued = new bool[2 * count];
        open = [.. Enumerable.Range(0, pairs.Length)];
        placeInOpen = [.. Enumerable.Range(0, pairs.Length)];
        queue = new int[2 * count];
        depths = new int[2 * count];
        blame = [.. pairs.Select(_ => 1f)];
    }

    public enum Outcome
    {
        Searching,
        Found,
        Exhausted,
    }

    /// <summary>Since the last start.</summary>
    public long Failures { get; private set; }

    /// <summary>After <see cref="Outcome.Found"/>.</summary>
    public int[] Solution => Sequences.Ranked(count, item => reach[item] - durations[item]);

    public static long PairsIn(ShopModel model) =>
        model
            .Users.Where((_, resource) => !model.IsChain[resource])
            .Sum(users => users.Length * (users.Length - 1L) / 2);

    /// <summary>Looks anew for a schedule of at most this makespan. The blame for failures is kept.</summary>
    public Outcome Start(long makespan, int[] guiding, Rng rng)
    {
        (limit, guide, openCount, Failures) = (makespan, guiding.Positions(), pairs.Length, 0);
        undo.Clear();
        choices.Clear();
        Array.Clear(holds);
        Array.Clear(reach);
        rng.Shuffle(open.AsSpan());
        for (var at = 0; at < open.Length; at++)
            placeInOpen[open[at]] = at;
        var fits = true;
        for (var entry = 0; entry < reach.Length; entry++)
            fits &= Push(entry, 0, 0);
        return Propagate(fits) ? Outcome.Searching : Outcome.Exhausted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outcome Search(int steps)
    {
        for (; steps > 0; steps--)
        {
            if (openCount == 0)
                return Outcome.Found;
            var literal = Choose();
            choices.Push((literal, undo.Count, openCount));
            while (!Propagate(Settle(literal)))
            {
                Failures++;
                if (!choices.TryPop(out var choice))
                    return Outcome.Exhausted;
                for (; undo.Count > choice.Undo; undo.Pop())
                    reach[undo.Peek().Entry] = undo.Peek().Reach;
                for (; openCount < choice.Open; openCount++)
                    holds[2 * open[openCount]] = holds[2 * open[openCount] + 1] = false;
                literal = choice.Literal ^ 1;
            }
        }
        return Outcome.Searching;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose()
    {
        var best = 0;
        var leastRoom = float.MaxValue;
        var bestBlame = 1f;
        var reached = reach;
        foreach (var pair in open.AsSpan(0, openCount))
        {
            var (one, other) = pairs[pair];
            float room =
                2 * limit
                + 2
                + durations[one]
                + durations[other]
                - reached[one]
                - reached[count + one]
                - reached[other]
                - reached[count + other];
            if (room * bestBlame < leastRoom * blame[pair])
            {
                best = pair;
                leastRoom = room;
                bestBlame = blame[pair];
            }
        }
        return 2 * best + (guide[pairs[best].One] < guide[pairs[best].Other] ? 0 : 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Settle(int literal)
    {
        int pair = literal >> 1;
        int place = placeInOpen[pair];
        int last = open[--openCount];
        open[place] = last;
        placeInOpen[last] = place;
        open[openCount] = pair;
        placeInOpen[pair] = openCount;
        holds[literal] = true;
        var (first, second) = (literal & 1) == 0 ? pairs[pair] : (pairs[pair].Other, pairs[pair].One);
        if (Push(second, reach[first], 0) && Push(count + first, reach[count + second], 0))
            return true;
        blame[pair]++;
        return false;
    }

    /// <summary>Lets an operation start no sooner than this. A chain of more pushes than there are operations has gone round a cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Push(int entry, long start, int depth)
    {
        if (start + durations[entry] <= reach[entry])
            return true;
        undo.Push((entry, reach[entry]));
        reach[entry] = start + durations[entry];
        depths[entry] = depth;
        if (!isQueued[entry])
            (isQueued[entry], queue[Wrap(queueHead + queued++)]) = (true, entry);
        return start + reach[Mirror(entry)] <= limit && depth <= count;
    }

    /// <summary>Empties the queue even after a failure, and says whether all still fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Propagate(bool fits)
    {
        while (queued > 0)
        {
            var entry = queue[queueHead];
            queueHead = Wrap(queueHead + 1);
            queued = queued - 1;
            isQueued[entry] = false;
            fits = fits && PassOn(entry);
        }
        return fits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool PassOn(int entry)
    {
        var end = reach[entry];
        var depth = depths[entry] + 1;
        var mirror = entry < count ? count : -count;
        foreach (var follower in followers[entry])
        {
            if (!Push(follower, end, depth))
                return false;
        }
        foreach (var (other, literal) in rivals[entry])
        {
            if (holds[literal])
            {
                if (Push(other, end, depth))
                    continue;
                blame[literal >> 1]++;
                return false;
            }
            if (end + reach[other + mirror] > limit && !holds[literal ^ 1] && !Settle(literal ^ 1))
                return false;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Mirror(int entry) => entry < count ? entry + count : entry - count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wrap(int place) => place < queue.Length ? place : place - queue.Length;
}
