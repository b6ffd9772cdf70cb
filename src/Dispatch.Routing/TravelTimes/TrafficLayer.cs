using System.Runtime.CompilerServices;
using Dispatch.Contracts.Events;

namespace Dispatch.Routing.TravelTimes;

/// <summary>One traffic event, ready to say which stretches of a leg it covers.</summary>
internal sealed class TrafficLayer
{
    private readonly Stretch wholeLeg;

    // An event covers an area, a link, some measured segments, or else every leg.
    private readonly Vector areaCentre;
    private readonly Point linkFrom;
    private readonly Point linkTo;
    private readonly SegmentTree? segments;

    public TrafficLayer(TrafficEvent source)
    {
        Source = source;
        var change = source as TrafficChanged;
        wholeLeg = new Stretch(
            Start: 0,
            End: 1,
            source.From ?? double.NegativeInfinity,
            source.Until ?? double.PositiveInfinity,
            change?.Factor ?? 1,
            IsMeasured: change is null
        );
        HighestFactor = wholeLeg.Factor;

        if (change?.Area is { } area)
            areaCentre = Vector.Of(area.Center);
        if (change?.Link is { } link)
        {
            linkFrom = new Point(link.From);
            linkTo = new Point(link.To);
        }
        if (source is TrafficSnapshot snapshot)
        {
            segments = new SegmentTree(snapshot.Segments);
            if (snapshot.Segments.Length > 0)
                HighestFactor = snapshot.Segments.Max(segment => segment.Factor);
        }
    }

    public TrafficEvent Source { get; }

    /// <summary>The highest speed factor that it gives any stretch.</summary>
    public double HighestFactor { get; }

    /// <summary>It may treat the two directions of a leg differently.</summary>
    public bool IsDirected => Source is not TrafficChanged { Link: null };

    /// <summary>Adds the stretches of a leg that it covers to <paramref name="stretches"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(Metric metric, in Point from, in Point to, List<Stretch> stretches)
    {
        if (Source is not TrafficChanged change)
            segments!.Collect(from.Position, to.Position, wholeLeg, stretches);
        else if (change.Area is { } area)
            CollectInside(from.Position, to.Position, area.Radius, stretches);
        else if (change.Link is null || (metric.IsSamePlace(from, linkFrom) && metric.IsSamePlace(to, linkTo)))
            stretches.Add(wholeLeg);
    }

    /// <summary>The area's chord is centred where the leg's line comes nearest to the area's centre.</summary>
    private void CollectInside(Vector from, Vector to, double radius, List<Stretch> stretches)
    {
        var leg = to - from;
        var offset = from - areaCentre;
        var squaredLength = leg.Dot(leg);
        if (squaredLength == 0)
        {
            if (offset.Norm <= radius)
                stretches.Add(wholeLeg);
            return;
        }

        var nearestShare = -offset.Dot(leg) / squaredLength;
        var gap = offset + leg * nearestShare;
        var halfChord = Math.Sqrt((radius * radius - gap.Dot(gap)) / squaredLength);
        var start = Math.Max(0, nearestShare - halfChord);
        var end = Math.Min(1, nearestShare + halfChord);

        // False for NaN too: a leg that misses the area, or has no coordinates.
        if (end > start)
            stretches.Add(wholeLeg with { Start = start, End = end });
    }
}
