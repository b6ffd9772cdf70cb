using System.Runtime.CompilerServices;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>A snapshot's segments in a tree of bounding balls, so that a leg meets only those near it.</summary>
internal sealed class SegmentTree
{
    private const int LeafSize = 8;
    private readonly Piece[] pieces;
    private readonly (Vector Centre, double Radius)[] balls;

    public SegmentTree(RoadSegment[] segments)
    {
        List<Piece> all = [];
        foreach (var segment in segments)
        {
            for (var at = 1; at < segment.Line.Length; at++)
                all.Add(new Piece(Vector.Of(segment.Line[at - 1]), Vector.Of(segment.Line[at]), segment.Factor));
        }
        pieces = [.. all];
        balls = new (Vector, double)[4 * pieces.Length / LeafSize + 4];
        if (pieces.Length > 0)
            Build(1, 0, pieces.Length, new double[pieces.Length]);
    }

    public void Collect(Vector from, Vector to, Stretch template, List<Stretch> stretches)
    {
        var length = (to - from).Norm;
        if (pieces.Length > 0 && length > 0)
            Search(
                1,
                0,
                pieces.Length,
                new Leg(from, (to - from) * (1 / length), length, Roads.Corridor(length)),
                template,
                stretches
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Build(int node, int from, int to, double[] keys)
    {
        Vector least = pieces[from].From;
        Vector most = least;
        foreach (var piece in pieces.AsSpan(from, to - from))
        {
            foreach (var end in (ReadOnlySpan<Vector>)[piece.From, piece.To])
            {
                least = new Vector(Math.Min(least.X, end.X), Math.Min(least.Y, end.Y), Math.Min(least.Z, end.Z));
                most = new Vector(Math.Max(most.X, end.X), Math.Max(most.Y, end.Y), Math.Max(most.Z, end.Z));
            }
        }
        var size = most - least;
        balls[node] = ((least + most) * 0.5, size.Norm / 2);
        if (to - from <= LeafSize)
            return;
        var axis =
            size.X >= size.Y && size.X >= size.Z ? 0
            : size.Y >= size.Z ? 1
            : 2;
        for (var at = from; at < to; at++)
            keys[at] = pieces[at].From[axis] + pieces[at].To[axis];
        Array.Sort(keys, pieces, from, to - from);
        Build(2 * node, from, (from + to) / 2, keys);
        Build(2 * node + 1, (from + to) / 2, to, keys);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int node, int from, int to, in Leg leg, in Stretch template, List<Stretch> stretches)
    {
        var offset = balls[node].Centre - leg.From;
        var miss = offset - leg.Direction * Math.Clamp(offset.Dot(leg.Direction), 0, leg.Length);
        var reach = balls[node].Radius + leg.Corridor;
        if (miss.Dot(miss) > reach * reach)
            return;
        if (to - from > LeafSize)
        {
            Search(2 * node, from, (from + to) / 2, leg, template, stretches);
            Search(2 * node + 1, (from + to) / 2, to, leg, template, stretches);
            return;
        }
        foreach (var piece in pieces.AsSpan(from, to - from))
        {
            var run = piece.To - piece.From;
            double first = (piece.From - leg.From).Dot(leg.Direction);
            double advance = run.Dot(leg.Direction);
            double start = Math.Max(0, first);
            double end = Math.Min(leg.Length, first + advance);
            if (end <= start || advance < Roads.LeastAlignment * run.Norm)
                continue;
            var middle = (start + end) / 2;
            var apart = piece.From + run * ((middle - first) / advance) - (leg.From + leg.Direction * middle);
            if (apart.Norm <= leg.Corridor)
                stretches.Add(
                    template with
                    {
                        Start = start / leg.Length,
                        End = end / leg.Length,
                        Factor = piece.Factor,
                    }
                );
        }
    }

    private readonly record struct Piece(Vector From, Vector To, double Factor);

    private readonly record struct Leg(Vector From, Vector Direction, double Length, double Corridor);
}
