using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Solving.Routing;

/// <summary>
/// A large problem on a road server's roads is searched partly on estimates, and no result may rest on one. Each of
/// these may throw <see cref="RoadServerException"/>.
/// </summary>
internal static class MeasuredRoutes
{
    /// <summary>The problem with the legs of these routes measured. Null if they all were.</summary>
    public static RoutingProblem? Measure(RoutingProblem problem, List<RouteSketch> routes) =>
        Measure(problem.Roads, routes.Select(PlacesOf)) is { } roads ? problem with { Roads = roads } : null;

    /// <summary>The roads with the legs of a round trip measured.</summary>
    public static RoadConditions Measure(RoadConditions roads, City[] tour) =>
        Measure(
            roads,
            [
                [.. tour.Concat(tour.Take(1)).Select(city => city.Place)],
            ]
        ) ?? roads;

    private static Place[] PlacesOf(RouteSketch route)
    {
        Place[] home = route.Duty.To is { } end ? [end] : [];
        return [route.Duty.From, .. route.Steps.Select(step => step.Place), .. home];
    }

    private static RoadConditions? Measure(RoadConditions roads, IEnumerable<Place[]> routes)
    {
        if (roads is not { Table: { IsSparse: true } table, Server: { } server, Travel: OsrmTravel travel })
            return null;

        var request = LegRequest.For(table, travel) with { Estimates = [.. routes.SelectMany(table.EstimatesAlong)] };
        if (request.Estimates.Length == 0)
            return null;

        var measured = table.Fork();
        foreach (var patch in request.Fetch(server))
            measured.Apply(patch);
        return roads with { Table = measured };
    }
}
