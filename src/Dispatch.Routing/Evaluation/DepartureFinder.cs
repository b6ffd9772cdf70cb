using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>
/// Finds the departure that makes a route shortest when speeds vary. The time at each stop is a piecewise
/// linear function of the departure, so its corners are carried along the route and the best one is taken.
/// </summary>
internal sealed class DepartureFinder(RouteModel model, LegTimer timer)
{
    private const int MostCorners = 64;
    private const double Day = 86_400;
    private const double Nudge = 1e-4;
    private readonly Corner[] corners = new Corner[MostCorners];
    private readonly Corner[] spare = new Corner[MostCorners];

    /// <summary>Infinity if no departure meets the windows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Shortest(int route, ReadOnlySpan<int> nodes, double earliest)
    {
        var duty = model.Duties[route];
        var sites = model.Sites;
        var latest = duty.Until;
        if (latest > earliest + Day)
        {
            var lastOpening = earliest;
            foreach (var node in nodes)
                lastOpening = Math.Max(lastOpening, sites[node].Open);
            latest = Math.Min(latest, lastOpening + Day);
        }
        corners[0] = new Corner(earliest, earliest);
        corners[1] = new Corner(latest, latest);
        int count = latest > earliest ? 2 : 1;
        int previous = model.Routes[route].Start;
        for (var at = 0; at <= nodes.Length && count > 0; at++)
        {
            var node = at < nodes.Length ? nodes[at] : model.Routes[route].End;
            ref readonly var site = ref sites[node];
            count = Serve(site, Drive(sites[previous].Point, site, model.Length(previous, node) * duty.Pace, count));
            previous = node;
        }
        var departure = double.PositiveInfinity;
        var shortest = double.PositiveInfinity;
        foreach (var corner in corners.AsSpan(0, count))
        {
            if (corner.Time - corner.Departure < shortest - 1e-7)
            {
                departure = corner.Departure;
                shortest = corner.Time - corner.Departure;
            }
        }
        return departure;
    }

    /// <summary>Maps the corners into <see cref="spare"/>, adding one wherever the leg starts or ends on a change of speed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Drive(in Point from, in Site site, double seconds, int count)
    {
        var leave = corners[0].Time;
        var arrival = timer.Arrival(from, site.Point, seconds, leave);
        var made = 0;
        spare[made++] = new Corner(corners[0].Departure, arrival);
        for (var at = 1; at < count && arrival <= site.Close && arrival < double.PositiveInfinity; at++)
        {
            var low = corners[at - 1];
            var high = corners[at];
            var lastArrival = timer.Arrival(from, site.Point, seconds, high.Time);
            while (
                seconds > 0
                && made + count - at < MostCorners
                && arrival <= site.Close
                && arrival < double.PositiveInfinity
            )
            {
                double next = timer.NextChange(from, site.Point, leave + Nudge);
                double change = timer.NextChange(from, site.Point, arrival + Nudge);
                if (change < lastArrival)
                    next = Math.Min(
                        next,
                        Math.Max(leave + Nudge, timer.LatestLeave(from, site.Point, seconds, change))
                    );
                if (next >= high.Time)
                    break;
                leave = next;
                arrival = timer.Arrival(from, site.Point, seconds, next);
                spare[made++] = new Corner(Between(low, high, leave), arrival);
            }
            if (arrival > site.Close)
                break;
            leave = high.Time;
            arrival = lastArrival;
            spare[made++] = new Corner(high.Departure, arrival);
        }
        return made;
    }

    /// <summary>Cuts the corners to the window. Of the departures that must wait, only the last is worth keeping.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Serve(in Site site, int count)
    {
        var kept = 0;
        var close = StopRules.Tighten(site.Close);
        for (var at = 0; at < count && kept < MostCorners - 1; at++)
        {
            var corner = spare[at];
            if (corner.Time < site.Open)
            {
                if (at + 1 == count)
                    corners[kept++] = corner with { Time = site.Open + site.Service };
                else if (spare[at + 1].Time > site.Open)
                    corners[kept++] = new Corner(Between(corner, spare[at + 1], site.Open), site.Open + site.Service);
            }
            else if (corner.Time <= site.Close && corner.Time < double.PositiveInfinity)
                corners[kept++] = corner with { Time = corner.Time + site.Service };
            else
            {
                if (at > 0 && corner.Time < double.PositiveInfinity && spare[at - 1].Time < close)
                    corners[kept++] = new Corner(Between(spare[at - 1], corner, close), close + site.Service);
                break;
            }
        }
        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Between(Corner low, Corner high, double time) =>
        low.Departure + (high.Departure - low.Departure) * ((time - low.Time) / (high.Time - low.Time));

    private readonly record struct Corner(double Departure, double Time);
}
