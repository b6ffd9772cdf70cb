using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Roads;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.Checking;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Solving;

/// <summary>Puts a static problem on the streets of a map, or on the roads that a road server knows.</summary>
internal static class RealRoads
{
    /// <summary>
    /// With a source, it takes the place of the great circle. Throws <see cref="RoadServerException"/> if a server
    /// fails: unlike a fleet's plan, a result cannot start from estimates and be corrected later. Among many places,
    /// a server is asked only for the likely legs, unless the caller <paramref name="needsEveryLeg"/>.
    /// </summary>
    public static StaticProblem MeasureLegs(StaticProblem problem, RoadSources sources, bool needsEveryLeg = false)
    {
        EnsureSourceOf(problem, sources);

        // A VROOM request is measured as it is read, profile by profile.
        if (sources == RoadSources.None || problem is RoutingProblem { VroomRequest: not null })
            return problem;
        if (problem is not TravelProblem { Roads.Travel: GeoTravel } onGlobe)
        {
            var flag = sources.Map is null ? "--osrm" : "--roads";
            throw new InputException(flag, "this instance has no latitudes and longitudes to measure between");
        }

        var roads = onGlobe.Roads with { Travel = sources.InPlaceOf(onGlobe.Roads.Travel) };
        var measured =
            roads.Travel is StreetTravel
                ? OnStreets(problem, roads, sources.Map!)
                : OnServer(problem, roads, sources.Server!, needsEveryLeg);
        return onGlobe with { Roads = measured };
    }

    /// <summary>Refuses a problem that needs a map or a road server which is not there.</summary>
    public static void EnsureSourceOf(StaticProblem problem, RoadSources sources)
    {
        if (problem is not TravelProblem { Roads: var roads } || problem is RoutingProblem { VroomRequest: not null })
            return;

        var travel = sources.InPlaceOf(roads.Travel);
        if (travel is OsrmTravel && sources.Server is null)
            throw new InputException("travel.kind", "osrm needs a road server; start Dispatch with --osrm URL");
        if (travel is StreetTravel && sources.Map is null)
            throw new InputException("travel.kind", StreetFit.NeedsMap);

        var map = sources.NamedBy(travel).Map;
        var errors = roads.Traffic.Select((traffic, at) => StreetFit.Check(map, traffic)?.Under($"traffic[{at}]"));
        if (errors.OfType<InputError>().ToArray() is [_, ..] found)
            throw new InputException(found);
    }

    /// <summary>Adds road shapes to the plan of a problem that <see cref="MeasureLegs"/> gave.</summary>
    public static Result AddShapes(Result result, StaticProblem problem, RoadSources sources)
    {
        if (result.Plan is null || problem is not TravelProblem { Roads: var roads })
            return result;

        var vehicles = ((problem as RoutingProblem)?.Vehicles ?? []).ToDictionary(vehicle => vehicle.Id);
        var cities = ((problem as TourProblem)?.Cities ?? []).ToDictionary(city => city.Id, city => city.Place);
        IShapeSource? shapes = (roads, sources.Server) switch
        {
            ({ Streets: not null }, _) => new StreetShapes(new PlainTravel(roads), route => vehicles[route.Vehicle]),
            ({ Travel: OsrmTravel travel }, { } server) => new RoadShapes(
                (from, to) => server.Shape(travel.Profile, from, to)
            ),
            _ => null,
        };
        var plan = shapes?.Draw(
            result.Plan,
            route => (vehicles[route.Vehicle].Start, vehicles[route.Vehicle].End),
            id => cities[id]
        );
        return plan is null ? result : result with { Plan = plan };
    }

    public static IEnumerable<Place> PlacesOf(StaticProblem problem)
    {
        if (problem is not RoutingProblem routing)
            return ((TourProblem)problem).Cities.Select(city => city.Place);

        var visits = routing.Jobs.SelectMany(job =>
            new[] { job.Order.Pickup?.Place, job.Order.Delivery?.Place, job.Order.Depot }
        );
        return DepotsOf(problem).Concat(visits.OfType<Place>());
    }

    private static RoadConditions OnStreets(StaticProblem problem, RoadConditions roads, Streets map)
    {
        var travel = (StreetTravel)roads.Travel;
        if (StreetFit.Check(map, travel.Profile, "travel.profile").ToArray() is [_, ..] errors)
            throw new InputException(errors);

        var vehicles = (problem as RoutingProblem)?.Vehicles ?? [];
        var start = vehicles.Select(vehicle => vehicle.ShiftsOrAlways()[0].From).DefaultIfEmpty().Min();
        return roads.For(vehicles).On(new StreetPlaces(map, travel.MaxSnap), start);
    }

    private static RoadConditions OnServer(
        StaticProblem problem,
        RoadConditions roads,
        IRoadServer server,
        bool needsEveryLeg
    )
    {
        Place[] places = [.. PlacesOf(problem).Distinct()];
        var travel = (OsrmTravel)roads.Travel;
        var request = LegRequest.For(new RoadTable(), travel).Adding(places, places.Length, DepotsOf(problem));
        var table = needsEveryLeg ? RoadTable.Measure(server, travel, places) : RoadTable.Measure(server, request);

        var measured = roads with { Table = table, Server = server };
        return roads.HasLocalTraffic
            ? measured with
            {
                Shapes = TrafficShapes.Fetch(problem, measured, server),
            }
            : measured;
    }

    private static IEnumerable<Place> DepotsOf(StaticProblem problem)
    {
        var vehicles = (problem as RoutingProblem)?.Vehicles ?? [];
        return vehicles.SelectMany(vehicle => new[] { vehicle.Start, vehicle.End }).OfType<Place>();
    }
}
