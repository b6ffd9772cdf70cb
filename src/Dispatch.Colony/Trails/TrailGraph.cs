using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Colony;

internal struct Edge
{
    public int To;
    public float Distance;
    public float Remoteness;
    public float Trail;
}

/// <summary>
/// Each element's nearest neighbours, nearest first, with a pheromone trail to each: O(n·k) memory.
/// Elements are stable slots, and adding or removing one touches only the rows that it is near.
/// </summary>
internal sealed class TrailGraph(ISpace space, int width)
{
    /// <summary>The level of a trail about which nothing is known. Updates keep it the mean of a row.</summary>
    public const float Neutral = 1;

    private const int FewestForBulkBuild = 48;
    private readonly List<int> members = [];
    private readonly List<int> pending = [];
    private Edge[] edges = [];
    private int[] counts = [];
    private int[] memberIndex = [];

    public ISpace Space => space;

    public int Width => width;

    public int Slots => counts.Length;

    public ReadOnlySpan<int> Members => CollectionsMarshal.AsSpan(members);

    /// <summary>Every trail, slot by slot.</summary>
    public float[] Levels
    {
        get => Array.ConvertAll(edges, edge => edge.Trail);
        set
        {
            for (var at = 0; at < edges.Length; at++)
                edges[at].Trail = value[at];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Edge> Row(int element) => edges.AsSpan(element * width, counts[element]);

    /// <summary>Takes effect at <see cref="Settle"/>.</summary>
    public void Add(int element)
    {
        if (element >= counts.Length)
        {
            var slots = Math.Max(16, Math.Max(element + 1, counts.Length * 3 / 2));
            Array.Resize(ref edges, slots * width);
            Array.Resize(ref counts, slots);
            Array.Resize(ref memberIndex, slots);
        }
        counts[element] = 0;
        memberIndex[element] = -1;
        pending.Add(element);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int element)
    {
        var index = memberIndex[element];
        if (index < 0)
        {
            pending.Remove(element);
            return;
        }
        memberIndex[members[index] = members[^1]] = index;
        members.RemoveAt(members.Count - 1);
        counts[element] = 0;
        foreach (var other in Members)
        {
            var row = Row(other);
            if (row.IsEmpty || (float)space.Remoteness(other, element) > row[^1].Remoteness)
                continue;
            var at = IndexOf(row, element);
            if (at < 0)
                continue;
            row[(at + 1)..].CopyTo(row[at..]);
            // A short row is still a true list of the nearest, so refilling it can wait.
            if (--counts[other] < Math.Min(members.Count - 1, width * 2 / 3))
                Rebuild(other, null);
        }
    }

    /// <summary>Gives the added elements their neighbours, and makes them neighbours of others.</summary>
    public void Settle()
    {
        if (pending.Count >= Math.Max(FewestForBulkBuild, members.Count / 8))
        {
            foreach (var element in pending)
                Enrol(element);
            var tree = space.HasCoordinates ? new KdTree(space, Members) : null;
            foreach (var element in Members)
                Rebuild(element, tree);
        }
        else
        {
            foreach (var element in pending)
                Introduce(element);
        }
        pending.Clear();
    }

    /// <summary>How remote an element may be and still enter this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Reach(int element) =>
        counts[element] < width ? float.PositiveInfinity : edges[element * width + width - 1].Remoteness;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfferAll(int element, ReadOnlySpan<int> others)
    {
        foreach (var other in others)
        {
            var remoteness = (float)space.Remoteness(element, other);
            if (remoteness < Reach(element) && other != element)
                Insert(element, other, remoteness);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(ReadOnlySpan<Edge> row, int element)
    {
        for (var at = 0; at < row.Length; at++)
        {
            if (row[at].To == element)
                return at;
        }
        return -1;
    }

    /// <summary>The mean distance to the neighbour of this rank: the problem's own unit of length.</summary>
    public double MeanDistance(int rank)
    {
        double sum = 0;
        double count = 0;
        foreach (var element in Members)
        {
            var row = Row(element);
            if (row.IsEmpty)
                continue;
            // Orders often share an address; a unit of zero would freeze the search.
            var at = Math.Min(rank, row.Length) - 1;
            while (row[at].Distance == 0 && at + 1 < row.Length)
                at++;
            if (float.IsInfinity(row[at].Distance))
                continue;
            sum = sum + row[at].Distance;
            count = count + 1;
        }
        return sum > 0 ? sum / count : 1;
    }

    private void Enrol(int element)
    {
        memberIndex[element] = members.Count;
        members.Add(element);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Introduce(int element)
    {
        foreach (var other in Members)
        {
            var remoteness = (float)space.Remoteness(element, other);
            if (remoteness < Reach(element))
                Insert(element, other, remoteness);
            var row = Row(other);
            var listsEveryone = row.Length < width && row.Length >= members.Count - 1;
            if (remoteness < (listsEveryone || row.IsEmpty ? float.PositiveInfinity : row[^1].Remoteness))
                Insert(other, element, remoteness);
        }
        Enrol(element);
    }

    private void Rebuild(int element, KdTree? tree)
    {
        Span<Edge> before = stackalloc Edge[counts[element]];
        Row(element).CopyTo(before);
        counts[element] = 0;
        if (tree is null)
            OfferAll(element, Members);
        else
            tree.OfferNeighbours(element, this);
        if (before.IsEmpty)
            return;
        foreach (ref var edge in Row(element))
        {
            // A far neighbour that fills a gap is no news, so it gets the row's faintest trail.
            var at = IndexOf(before, edge.To);
            edge.Trail = at >= 0 ? before[at].Trail : TrailUpdate.Faintest(before);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Insert(int element, int other, float remoteness)
    {
        if (counts[element] < width)
            counts[element]++;
        var row = Row(element);
        var at = row.Length - 1;
        for (; at > 0 && row[at - 1].Remoteness > remoteness; at--)
            row[at] = row[at - 1];
        row[at] = new Edge
        {
            To = other,
            Distance = (float)space.Distance(element, other),
            Remoteness = remoteness,
            Trail = Neutral,
        };
    }
}
