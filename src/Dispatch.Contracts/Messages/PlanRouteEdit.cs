using Dispatch.Contracts.Plans;

namespace Dispatch.Messages;

/// <summary>
/// A route, without the stops that it keeps from the base's route of the same vehicle and shift.
/// <see cref="PublishedPlanChange.ApplyTo"/> puts them back.
/// </summary>
public sealed partial class PlanRouteEdit : WireObject
{
    internal PlanRoute ApplyTo(PlanUpdated plan)
    {
        var given = Route;
        Slice[] sequence = [.. StopSequence.Select(slice => new Slice(slice.From, slice.Count))];

        var before = plan.Routes.FirstOrDefault(route => route.Vehicle == given.Vehicle && route.Shift == given.Shift);
        var formerStops = before?.Stops ?? [];
        var stops = Slice.Join<PlanStop>(sequence, [.. formerStops, .. given.Stops]);
        var route = new PlanRoute
        {
            Vehicle = given.Vehicle,
            Departure = given.Departure,
            End = given.End,
            Stops = [.. stops.Select((stop, at) => Delayed(stop, Delays.ElementAtOrDefault(at)))],
            More = CopyOf(given.More),
        };
        if (given.Shapes is { } shapes)
        {
            var joined = RouteEdit.JoinShapes(
                sequence,
                (before?.Shapes, formerStops.Count),
                (shapes, given.Stops.Count)
            );
            route.More["shapes"] = PublicJson.ToElement(joined);
        }
        return route;
    }

    private static PlanStop Delayed(PlanStop stop, long milliseconds)
    {
        var delay = TimeSpan.FromMilliseconds(milliseconds);
        return new PlanStop
        {
            Order = stop.Order,
            Kind = stop.Kind,
            Place = stop.Place,
            Arrival = stop.Arrival + delay,
            Start = stop.Start + delay,
            Departure = stop.Departure + delay,
            More = CopyOf(stop.More),
        };
    }

    private static MoreFields CopyOf(MoreFields fields)
    {
        MoreFields copy = [];
        foreach (var (name, value) in fields)
            copy[name] = value;
        return copy;
    }
}
