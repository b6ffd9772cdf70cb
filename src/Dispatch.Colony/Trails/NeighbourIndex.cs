using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Colony.Trails;

/// <summary>
/// Finds the rows of a <see cref="TrailGraph"/> that one element touches as it comes or goes. In a small graph, or one
/// without coordinates, the answer is all of them.
/// </summary>
internal sealed class NeighbourIndex(TrailGraph graph)
{
    // In a smaller graph, most elements are near most others.
    private const int FewestMembers = 256;
    private const int FewestMembersPerNeighbour = 4;

    private readonly ISpace space = graph.Space;
    private readonly List<int> found = [];
    private KdTree? tree;
    private long changesWhenBuilt;

    /// <summary>Call before an element comes or goes. A tree that has seen many changes is built afresh.</summary>
    public void Prepare()
    {
        var members = graph.Members;
        var isWorthIndexing = members.Length >= Math.Max(FewestMembers, FewestMembersPerNeighbour * graph.Width);
        if (!space.HasCoordinates || !isWorthIndexing)
        {
            tree = null;
        }
        else if (tree is null || 2 * (graph.Changes - changesWhenBuilt) > members.Length)
        {
            Reset();
            foreach (var element in members)
                NoteRow(element);
        }
    }

    /// <summary>Indexes the members afresh. Each row must then be noted, or the index dropped.</summary>
    public void Reset()
    {
        tree = space.HasCoordinates ? new KdTree(space, graph.Members) : null;
        changesWhenBuilt = graph.Changes;
    }

    public void Drop() => tree = null;

    /// <summary>Adds an element that has its row.</summary>
    public void Add(int element)
    {
        tree?.Add(element);
        NoteRow(element);
    }

    public void Remove(int element) => tree?.Remove(element);

    /// <summary>Offers an element's row every member that could belong in it.</summary>
    public void FillRow(int element)
    {
        if (tree is null)
            graph.OfferAll(element, graph.Members);
        else
            tree.OfferNeighbours(element, graph);
    }

    /// <summary>The members whose rows hold an element or should, among others. Valid until the next call.</summary>
    public ReadOnlySpan<int> RowsNear(int element)
    {
        if (tree is null)
            return graph.Members;

        found.Clear();
        tree.FindReaching(element, found);
        return CollectionsMarshal.AsSpan(found);
    }

    /// <summary>Call when a row has been filled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void NoteRow(int element)
    {
        if (tree is null)
            return;

        var row = graph.Row(element);
        tree.Widen(element, row.IsEmpty ? float.PositiveInfinity : row[^1].Remoteness);
        foreach (var edge in row)
            NoteEdge(element, edge.To);
    }

    /// <summary>With rounded distances, a neighbour can lie further along an axis than it is remote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void NoteEdge(int from, int to)
    {
        for (var axis = 0; axis < KdTree.Axes; axis++)
            tree?.Widen(from, (float)Math.Abs(space.Coordinate(from, axis) - space.Coordinate(to, axis)));
    }
}
