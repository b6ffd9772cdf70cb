using System.Runtime.CompilerServices;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>The share of a leg from <paramref name="Start"/> to <paramref name="End"/> (0 to 1) that one piece of traffic covers, and when.</summary>
internal readonly record struct Stretch(
    double Start,
    double End,
    double From,
    double Until,
    double Factor,
    bool Measured
);

/// <summary>One traffic event, ready to say which stretches of a leg it covers.</summary>
internal sealed class TrafficLayer
{
    private readonly Stretch whole;
    private readonly Vector centre;
    private readonly Point linkFrom;
    private readonly Point linkTo;
    private readonly SegmentTree? segments;

    public TrafficLayer(TrafficEvent source)
    {
        Source = source;
        var change = source as TrafficChanged;
        whole = new Stretch(
            0,
            1,
            source.From ?? double.NegativeInfinity,
            source.Until ?? double.PositiveInfinity,
            change?.Factor ?? 1,
            Measured: change is null
        );
        if (change?.Area is { } area)
            centre = Vector.Of(area.Center);
        if (change?.Link is { } link)
        {
            linkFrom = new Point(link.From);
            linkTo = new Point(link.To);
        }
        if (source is TrafficSnapshot snapshot)
            segments = new SegmentTree(snapshot.Segments);
        HighestFactor = source is TrafficSnapshot { Segments: { Length: > 0 } measured }
            ? measured.Max(segment => segment.Factor)
            : whole.Factor;
    }

    public TrafficEvent Source { get; }

    public double HighestFactor { get; }

    /// <summary>It may treat the two directions of a leg differently.</summary>
    public bool IsDirected => Source is not TrafficChanged { Link: null };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(Metric metric, in Point from, in Point to, List<Stretch> stretches)
    {
        if (Source is not TrafficChanged change)
            segments!.Collect(from.Position, to.Position, whole, stretches);
        else if (change.Area is { } area)
            CollectInside(from.Position, to.Position, area.Radius, stretches);
        else if (change.Link is null || (metric.IsSamePlace(from, linkFrom) && metric.IsSamePlace(to, linkTo)))
            stretches.Add(whole);
    }

    private void CollectInside(Vector from, Vector to, double radius, List<Stretch> stretches)
    {
        Vector leg = to - from;
        Vector offset = from - centre;
        var square = leg.Dot(leg);
        if (square == 0)
        {
            if (offset.Norm <= radius)
                stretches.Add(whole);
            return;
        }
        var nearest = -offset.Dot(leg) / square;
        var miss = offset + leg * nearest;
        var half = Math.Sqrt((radius * radius - miss.Dot(miss)) / square);
        double start = Math.Max(0, nearest - half);
        double end = Math.Min(1, nearest + half);
        // False for NaN too: a leg that misses the area, or has no coordinates.
        if (end > start)
            stretches.Add(whole with { Start = start, End = end });
    }
}
