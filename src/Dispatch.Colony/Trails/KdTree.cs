using System.Runtime.CompilerServices;

namespace Dispatch.Colony.Trails;

/// <summary>
/// A k-d tree, which finds the neighbours of many elements without comparing every pair. A node is a range of the
/// elements, and its split is kept at the range's middle index.
/// </summary>
internal sealed class KdTree
{
    private const int LeafSize = 12;
    private const int Axes = 3;

    private readonly ISpace space;
    private readonly int[] elements;
    private readonly byte[] splitAxis;
    private readonly double[] splitValue;

    public KdTree(ISpace space, ReadOnlySpan<int> members)
    {
        this.space = space;
        elements = members.ToArray();
        splitAxis = new byte[elements.Length];
        splitValue = new double[elements.Length];
        Build(0, elements.Length, new double[elements.Length]);
    }

    /// <summary>
    /// Offers <paramref name="graph"/> every element that could be a neighbour of <paramref name="element"/>.
    /// </summary>
    public void OfferNeighbours(int element, TrailGraph graph)
    {
        ReadOnlySpan<double> position =
        [
            space.Coordinate(element, 0),
            space.Coordinate(element, 1),
            space.Coordinate(element, 2),
        ];
        Search(0, elements.Length, element, position, graph);
    }

    private void Build(int from, int to, double[] keys)
    {
        if (to - from <= LeafSize)
            return;

        var axis = WidestAxis(from, to);
        for (var at = from; at < to; at++)
            keys[at] = space.Coordinate(elements[at], axis);
        Array.Sort(keys, elements, from, to - from);

        var middle = (from + to) / 2;
        splitAxis[middle] = (byte)axis;
        splitValue[middle] = keys[middle];
        Build(from, middle, keys);
        Build(middle, to, keys);
    }

    private int WidestAxis(int from, int to)
    {
        var widest = 0;
        var width = -1.0;
        for (var axis = 0; axis < Axes; axis++)
        {
            double least = double.MaxValue;
            double most = double.MinValue;
            for (var at = from; at < to; at++)
            {
                var value = space.Coordinate(elements[at], axis);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int from, int to, int element, ReadOnlySpan<double> position, TrailGraph graph)
    {
        if (to - from <= LeafSize)
        {
            graph.OfferAll(element, elements.AsSpan(from, to - from));
            return;
        }

        // Search the element's own side first, and then the other if it could hold a nearer neighbour.
        var middle = (from + to) / 2;
        var gap = position[splitAxis[middle]] - splitValue[middle];
        var isBelow = gap < 0;
        Search(isBelow ? from : middle, isBelow ? middle : to, element, position, graph);
        if ((float)Math.Abs(gap) < graph.Reach(element))
            Search(isBelow ? middle : from, isBelow ? to : middle, element, position, graph);
    }
}
