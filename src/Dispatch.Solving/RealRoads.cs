using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>Puts a static problem on the roads that a road server knows.</summary>
internal static class RealRoads
{
    /// <summary>Their table takes 200 MB.</summary>
    private const int MostPlaces = 5000;

    /// <summary>
    /// With a server, measures every leg of a problem on the globe. Throws <see cref="RoadServerException"/> if that fails,
    /// since a result has no later in which estimates could be corrected.
    /// </summary>
    public static StaticProblem Measure(StaticProblem problem, IRoadServer? server)
    {
        // A VROOM request is measured as it is read, profile by profile.
        if (problem is RoutingProblem { Vroom: not null })
            return problem;
        var travel = (problem as TravelProblem)?.Roads.Travel;
        if (server is null)
            return travel is OsrmTravel
                ? throw new InputException("travel.kind", "osrm needs a road server; start Dispatch with --osrm URL")
                : problem;
        if (travel is not GeoTravel)
            throw new InputException("--osrm", "this instance has no latitudes and longitudes to measure between");
        Place[] places = [.. PlacesOf(problem).Distinct()];
        if (places.Length > MostPlaces)
            throw new InputException(
                "--osrm",
                $"this instance has {places.Length} places, and at most {MostPlaces} can be measured"
            );
        var given = (TravelProblem)problem;
        var roads = (OsrmTravel)OsrmTravel.InPlaceOf(travel);
        var table = new RoadTable();
        table.Measure(server, roads.Profile, places);
        return given with { Roads = given.Roads with { Travel = roads, Table = table } };
    }

    /// <summary>Adds road shapes to the plan of a problem that <see cref="Measure"/> gave.</summary>
    public static Result Draw(Result result, StaticProblem problem, IRoadServer? server)
    {
        if (
            server is null
            || result.Plan is not { } plan
            || problem is not TravelProblem { Roads.Travel: OsrmTravel roads }
        )
            return result;
        var vehicles = ((problem as RoutingProblem)?.Vehicles ?? []).ToDictionary(vehicle => vehicle.Id);
        var cities = ((problem as TourProblem)?.Cities ?? []).ToDictionary(city => city.Id, city => city.Place);
        return result with
        {
            Plan = new RoadShapes(server, roads.Profile).Draw(
                plan,
                route => (vehicles[route.Vehicle].Start, vehicles[route.Vehicle].End),
                id => cities[id]
            ),
        };
    }

    private static IEnumerable<Place> PlacesOf(StaticProblem problem) =>
        problem is RoutingProblem routing
            ? routing
                .Vehicles.SelectMany(vehicle => new[] { vehicle.Start, vehicle.End })
                .Concat(routing.Jobs.SelectMany(job => new[] { job.Order.Pickup?.Place, job.Order.Delivery?.Place }))
                .OfType<Place>()
            : ((TourProblem)problem).Cities.Select(city => city.Place);
}
