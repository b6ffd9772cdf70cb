using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Colony.Trails;

/// <summary>
/// One neighbour in a row of a <see cref="TrailGraph"/>. <see cref="ISpace"/> defines its distance and remoteness.
/// </summary>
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

    private const int FewestSlots = 16;

    // All rows are built afresh when this many elements are added at once, and they are one in eight or more.
    private const int FewestForBulkBuild = 48;
    private const int MembersPerAdditionForBulkBuild = 8;

    private readonly List<int> members = [];

    /// <summary>Elements that were added and have no neighbours yet.</summary>
    private readonly List<int> pending = [];

    /// <summary>The rows one after another, each with space for <see cref="Width"/> edges.</summary>
    private Edge[] edges = [];
    private int[] rowLengths = [];

    /// <summary>Each slot's index in <see cref="Members"/>, or -1 while it is pending.</summary>
    private int[] memberIndex = [];

    public ISpace Space => space;

    /// <summary>The most neighbours that an element has.</summary>
    public int Width => width;

    /// <summary>The length that an array needs to be indexed by element.</summary>
    public int Slots => rowLengths.Length;

    public ReadOnlySpan<int> Members => CollectionsMarshal.AsSpan(members);

    /// <summary>How many elements have ever joined or left.</summary>
    public long Changes { get; private set; }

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

    /// <summary>A shorter row is refilled at once, and so lists every member that can be reached.</summary>
    private int ShortestUnfilledRow => width * 2 / 3;

    private NeighbourIndex Index => field ??= new NeighbourIndex(this);

    /// <summary>An added element's index in <see cref="Members"/>, or -1 until it is connected.</summary>
    public int RankOf(int element) => memberIndex[element];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Edge> Row(int element) => edges.AsSpan(element * width, rowLengths[element]);

    /// <summary>Takes effect at <see cref="ConnectAdded"/>.</summary>
    public void Add(int element)
    {
        if (element >= rowLengths.Length)
        {
            var slots = Math.Max(FewestSlots, Math.Max(element + 1, rowLengths.Length * 3 / 2));
            Array.Resize(ref edges, slots * width);
            Array.Resize(ref rowLengths, slots);
            Array.Resize(ref memberIndex, slots);
        }

        rowLengths[element] = 0;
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

        Index.Prepare();
        Index.Remove(element);
        Changes++;

        var last = members[^1];
        members[index] = last;
        memberIndex[last] = index;
        members.RemoveAt(members.Count - 1);
        rowLengths[element] = 0;

        // A short row is still a true list of the nearest, so refilling it can wait.
        var shortestRow = Math.Min(members.Count - 1, ShortestUnfilledRow);
        foreach (var other in Index.RowsNear(element))
        {
            // An element may have become more remote since it entered the row, so only the row itself can tell.
            var row = Row(other);
            var at = IndexOf(row, element);
            if (at < 0)
                continue;

            row[(at + 1)..].CopyTo(row[at..]);
            rowLengths[other]--;
            if (rowLengths[other] >= shortestRow)
                continue;
            Rebuild(other);
            Index.NoteRow(other);
        }
    }

    /// <summary>Gives the added elements their neighbours, and makes them neighbours of others.</summary>
    public void ConnectAdded()
    {
        if (pending.Count >= Math.Max(FewestForBulkBuild, members.Count / MembersPerAdditionForBulkBuild))
        {
            foreach (var element in pending)
                AddMember(element);

            Index.Reset();
            foreach (var element in Members)
                Rebuild(element);

            // Most graphs never change again, so the rows are not noted until one does.
            Index.Drop();
        }
        else
        {
            foreach (var element in pending)
                AddWithNeighbours(element);
        }
        pending.Clear();
    }

    /// <summary>How remote an element may be and still enter this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Reach(int element) =>
        rowLengths[element] < width ? float.PositiveInfinity : edges[element * width + width - 1].Remoteness;

    /// <summary>Puts those of <paramref name="others"/> that are near enough into the element's row.</summary>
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

            sum += row[at].Distance;
            count++;
        }
        return sum > 0 ? sum / count : 1;
    }

    private void AddMember(int element)
    {
        memberIndex[element] = members.Count;
        members.Add(element);
        Changes++;
    }

    /// <summary>Adds one element, and puts it into the rows that it is near enough for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWithNeighbours(int element)
    {
        Index.Prepare();
        Index.FillRow(element);
        foreach (var other in Index.RowsNear(element))
        {
            // A row that removals have shortened may lack nearer elements, so it must not grow at its far end.
            var row = Row(other);
            var listsEveryone =
                row.Length < ShortestUnfilledRow || (row.Length < width && row.Length >= members.Count - 1);
            var reach = listsEveryone || row.IsEmpty ? float.PositiveInfinity : row[^1].Remoteness;
            var remoteness = (float)space.Remoteness(element, other);
            if (remoteness < reach)
            {
                Insert(other, element, remoteness);
                Index.NoteEdge(other, element);
            }
        }
        AddMember(element);
        Index.Add(element);
    }

    /// <summary>Finds the element's neighbours afresh, and keeps the trails to those that it had.</summary>
    private void Rebuild(int element)
    {
        Span<Edge> before = stackalloc Edge[rowLengths[element]];
        Row(element).CopyTo(before);

        rowLengths[element] = 0;
        Index.FillRow(element);

        if (before.IsEmpty)
            return;
        foreach (ref var edge in Row(element))
        {
            // A far neighbour that fills a gap is not a change to the problem, so it gets the row's weakest trail.
            var at = IndexOf(before, edge.To);
            edge.Trail = at >= 0 ? before[at].Trail : TrailUpdate.Weakest(before);
        }
    }

    /// <summary>Inserts in order of remoteness. A full row drops its last neighbour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Insert(int element, int other, float remoteness)
    {
        if (rowLengths[element] < width)
            rowLengths[element]++;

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
