using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Colony.Trails;

/// <summary>
/// A k-d tree, which finds the neighbours of an element without comparing it with every other. Each element may also be
/// given a reach, and the tree then finds those that reach an element. It is not rebalanced as elements come and go.
/// </summary>
internal sealed class KdTree
{
    public const int Axes = 3;

    private const int LeafSize = 12;

    private readonly ISpace space;
    private readonly Cell root = new(parent: null);
    private Cell[] leafOf = [];

    public KdTree(ISpace space, ReadOnlySpan<int> members)
    {
        this.space = space;
        Build(root, members.ToArray(), new double[members.Length]);
    }

    public void Add(int element)
    {
        var cell = root;
        while (cell.Elements is null)
            cell = space.Coordinate(element, cell.Axis) < cell.Split ? cell.Below : cell.Above;

        cell.Elements.Add(element);
        SetLeaf(element, cell);
        if (cell.Elements.Count > 2 * LeafSize)
            Build(cell, cell.Elements.ToArray(), new double[cell.Elements.Count]);
    }

    public void Remove(int element) => leafOf[element].Elements!.Remove(element);

    /// <summary>Notes that an element reaches at least this far along each axis.</summary>
    public void Widen(int element, float reach)
    {
        for (var cell = leafOf[element]; cell is not null && cell.Reach < reach; cell = cell.Parent)
            cell.Reach = reach;
    }

    /// <summary>
    /// Offers <paramref name="graph"/> every element that could be a neighbour of <paramref name="element"/>.
    /// </summary>
    public void OfferNeighbours(int element, TrailGraph graph) =>
        Search(root, element, PositionOf(element, stackalloc double[Axes]), graph);

    /// <summary>Lists every element that reaches <paramref name="element"/>, and some that do not.</summary>
    public void FindReaching(int element, List<int> found) =>
        FindReaching(root, PositionOf(element, stackalloc double[Axes]), leastGap: 0, found);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Search(Cell cell, int element, ReadOnlySpan<double> position, TrailGraph graph)
    {
        if (cell.Elements is { } elements)
        {
            OfferLeaf(element, CollectionsMarshal.AsSpan(elements), graph);
            return;
        }

        // Search the element's own side first, and then the other if it could hold a nearer neighbour.
        var gap = position[cell.Axis] - cell.Split;
        var isBelow = gap < 0;
        Search(isBelow ? cell.Below : cell.Above, element, position, graph);
        if ((float)Math.Abs(gap) < graph.Reach(element))
            Search(isBelow ? cell.Above : cell.Below, element, position, graph);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void OfferLeaf(int element, ReadOnlySpan<int> others, TrailGraph graph)
    {
        if (!graph.Space.HasCostlyDistances)
        {
            graph.OfferAll(element, others);
            return;
        }

        foreach (ref readonly var other in others)
        {
            if ((float)graph.Space.LeastRemoteness(element, other) < graph.Reach(element))
                graph.OfferAll(element, new ReadOnlySpan<int>(in other));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindReaching(Cell cell, ReadOnlySpan<double> position, double leastGap, List<int> found)
    {
        if ((float)leastGap > cell.Reach)
            return;
        if (cell.Elements is { } elements)
        {
            found.AddRange(elements);
            return;
        }

        var gap = position[cell.Axis] - cell.Split;
        FindReaching(cell.Below, position, Math.Max(leastGap, gap), found);
        FindReaching(cell.Above, position, Math.Max(leastGap, -gap), found);
    }

    private Span<double> PositionOf(int element, Span<double> position)
    {
        for (var axis = 0; axis < Axes; axis++)
            position[axis] = space.Coordinate(element, axis);
        return position;
    }

    private void Build(Cell cell, Span<int> elements, Span<double> keys)
    {
        if (elements.Length <= LeafSize)
        {
            cell.Elements = [.. elements];
            foreach (var element in elements)
                SetLeaf(element, cell);
            return;
        }

        cell.Axis = WidestAxis(elements);
        for (var at = 0; at < elements.Length; at++)
            keys[at] = space.Coordinate(elements[at], cell.Axis);
        keys.Sort(elements);

        var middle = elements.Length / 2;
        cell.Elements = null;
        cell.Split = keys[middle];
        cell.Below = new Cell(cell);
        cell.Above = new Cell(cell);
        Build(cell.Below, elements[..middle], keys[..middle]);
        Build(cell.Above, elements[middle..], keys[middle..]);
    }

    private void SetLeaf(int element, Cell leaf)
    {
        if (element >= leafOf.Length)
            Array.Resize(ref leafOf, 2 * element + 1);
        leafOf[element] = leaf;
    }

    private int WidestAxis(ReadOnlySpan<int> elements)
    {
        var widest = 0;
        var width = -1.0;
        for (var axis = 0; axis < Axes; axis++)
        {
            double least = double.MaxValue;
            double most = double.MinValue;
            foreach (var element in elements)
            {
                var value = space.Coordinate(element, axis);
                least = Math.Min(least, value);
                most = Math.Max(most, value);
            }

            if (most - least > width)
            {
                widest = axis;
                width = most - least;
            }
        }
        return widest;
    }

    /// <summary>A box of space: a leaf with elements, or split in two along an axis.</summary>
    private sealed class Cell(Cell? parent)
    {
        public readonly Cell? Parent = parent;
        public List<int>? Elements;
        public int Axis;
        public double Split;
        public Cell Below = null!;
        public Cell Above = null!;

        /// <summary>No element in it reaches further.</summary>
        public float Reach = parent?.Reach ?? 0;
    }
}
