using Dispatch.Contracts.Description;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Plans;

/// <summary>A route, without the stops that it keeps from the base's route of the same vehicle and shift.</summary>
/// <param name="Route">It has only the other stops, and the <c>shapes</c> to them and to its end.</param>
/// <param name="StopSequence">
/// All its stops, as slices of a list: the stops of the base's route, and then those given here. A stop brings along
/// the shape that leads to it.
/// </param>
/// <param name="Delays">
/// For each of all its stops, the milliseconds to add to <c>arrival</c>, <c>start</c> and <c>departure</c>. Zeros at
/// the end are left out.
/// </param>
[Public("PlanRouteEdit")]
internal sealed record RouteEdit(PlannedRoute Route, Slice[] StopSequence, long[] Delays)
{
    private const double MillisecondsPerSecond = 1000;

    /// <summary>A stop is kept if it is as it was, or differs only in that all its times have moved alike.</summary>
    public static RouteEdit Between(PlannedRoute? before, PlannedRoute after)
    {
        var formerStops = before?.Stops ?? [];
        var formerByOrder = Enumerable.Range(0, formerStops.Length).ToLookup(at => formerStops[at].Order);

        List<int> given = [];
        List<int> sources = [];
        var delays = new long[after.Stops.Length];
        foreach (var (at, stop) in after.Stops.Index())
        {
            var source = formerByOrder[stop.Order].FirstOrDefault(former => IsKept(former, at), -1);
            if (source < 0)
            {
                source = formerStops.Length + given.Count;
                given.Add(at);
            }
            else
            {
                delays[at] = DelayOf(formerStops[source], stop);
            }
            sources.Add(source);
        }

        var rest = after with
        {
            Stops = [.. given.Select(at => after.Stops[at])],
            Shapes = after.Shapes is { } shapes
                ? [.. given.Select(at => shapes[at]), .. shapes[after.Stops.Length..]]
                : null,
        };
        return new RouteEdit(rest, Slice.Covering(sources), [.. delays.AsSpan().TrimEnd(0)]);

        bool IsKept(int former, int at) =>
            before!.Shapes?[former] == after.Shapes?[at]
            && SameAsWritten.Stops(
                Delayed(formerStops[former], DelayOf(formerStops[former], after.Stops[at])),
                after.Stops[at]
            );
    }

    /// <summary>The shapes of an edited route, from those of its base and those that it was given.</summary>
    public static string?[] JoinShapes(
        Slice[] stopSequence,
        (IEnumerable<string?>? Shapes, int Stops) former,
        (IEnumerable<string?> Shapes, int Stops) given
    )
    {
        var toFormerStops = former.Shapes?.Take(former.Stops) ?? new string?[former.Stops];
        var toStops = Slice.Join<string?>(stopSequence, [.. toFormerStops, .. given.Shapes]);
        return [.. toStops, .. given.Shapes.Skip(given.Stops)];
    }

    public PlannedRoute ApplyTo(PlannedRoute? before)
    {
        var formerStops = before?.Stops ?? [];
        var stops = Slice.Join<PlannedStop>(StopSequence, [.. formerStops, .. Route.Stops]);
        return Route with
        {
            Stops = [.. stops.Select((stop, at) => Delayed(stop, Delays.ElementAtOrDefault(at)))],
            Shapes = Route.Shapes is { } shapes
                ? JoinShapes(StopSequence, (before?.Shapes, formerStops.Length), (shapes, Route.Stops.Length))
                : null,
        };
    }

    private static long DelayOf(PlannedStop before, PlannedStop after) =>
        AsWritten(after.Arrival) - AsWritten(before.Arrival);

    private static long AsWritten(double time) => new DateTimeOffset(Times.ToUtc(time)).ToUnixTimeMilliseconds();

    private static PlannedStop Delayed(PlannedStop stop, long delay)
    {
        if (delay == 0)
            return stop;

        return stop with
        {
            Arrival = Later(stop.Arrival),
            Start = Later(stop.Start),
            Departure = Later(stop.Departure),
            Wait = stop.Wait,
        };

        double Later(double time) => (AsWritten(time) + delay) / MillisecondsPerSecond;
    }
}
