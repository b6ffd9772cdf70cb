using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;

namespace Dispatch.Routing.TravelTimes;

/// <summary>Draws a plan's legs along the roads.</summary>
internal sealed class RoadShapes(IRoadServer server, string profile)
{
    /// <summary>The legs that have been left blank because their shape is not known yet.</summary>
    public int Missing { get; private set; }

    /// <summary>
    /// <paramref name="endsOf"/> gives where a route's first leg starts, and where its last one ends unless it is open.
    /// </summary>
    public Plan Draw(Plan plan, Func<PlannedRoute, (Place From, Place? To)> endsOf, Func<string, Place> placeOfCity) =>
        plan with
        {
            Routes = plan.Routes?.Select(route => Draw(route, endsOf(route))).ToArray(),
            Shapes = plan.Tour is [var first, _, ..] tour ? Along([.. tour.Append(first).Select(placeOfCity)]) : null,
        };

    public PlannedRoute Draw(PlannedRoute route, (Place From, Place? To) ends)
    {
        Place[] home = ends.To is null ? [] : [ends.To];
        return route with { Shapes = Along([ends.From, .. route.Stops.Select(stop => stop.Place), .. home]) };
    }

    private string?[] Along(Place[] places) => [.. places.Zip(places.Skip(1), Shape)];

    /// <summary>Null for a leg that goes nowhere, has no road, or is not known yet.</summary>
    private string? Shape(Place from, Place to)
    {
        if (from.IsSameAs(to))
            return null;

        var shape = server.Shape(profile, from, to);
        if (shape is null)
            Missing++;
        return shape is "" ? null : shape;
    }
}
