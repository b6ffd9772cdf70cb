using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>A stop of a solution. <paramref name="Timing"/> is known where the result has a plan.</summary>
internal sealed record Call(string? Id, StopKind? Kind, Place Place, PlannedStop? Timing = null);

/// <summary>A route, or with no <paramref name="Vehicle"/> a tour. <paramref name="Line"/> is all that it passes, along the roads where they are known.</summary>
internal sealed record Journey(string? Vehicle, double Cost, Call[] Calls, Place[] Line, PlannedRoute? Timing = null);

/// <summary>A solution as places, for maps of any kind.</summary>
internal sealed record Itinerary(Journey[] Journeys, Place[] Depots, Call[] Unassigned)
{
    public IEnumerable<Place> Places =>
        Journeys.SelectMany(journey => journey.Line).Concat(Depots).Concat(Unassigned.Select(call => call.Place));

    /// <summary>Routes take these in turn. They follow the palettes of Okabe and Ito and of Paul Tol, which are made for colour-blind eyes.</summary>
    public static string[] Colours { get; } =
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#332288", "#56b4e9", "#882255", "#7f7f22"];

    public static Itinerary Of(TravelProblem problem, Result result) =>
        problem is TourProblem tour ? OfTour(tour, result) : OfRoutes((RoutingProblem)problem, result);

    /// <summary>All have lat and lon, or all have x and y.</summary>
    public static bool HaveCoordinates(IEnumerable<Place> places) =>
        places.All(place => place.Lat is not null) || places.All(place => place.X is not null);

    public static IEnumerable<Place> PlacesOf(TravelProblem problem) =>
        problem is TourProblem tour
            ? tour.Cities.Select(city => city.Place)
            : DepotsOf((RoutingProblem)problem)
                .Concat(
                    ((RoutingProblem)problem).Jobs.SelectMany(job =>
                        job.Stops.Select(kind => job.Order.VisitOf(kind)!.Place)
                    )
                );

    private static IEnumerable<Place> DepotsOf(RoutingProblem problem) =>
        problem.Vehicles.SelectMany(vehicle => (Place[])[vehicle.Start, vehicle.End ?? vehicle.Start]).Distinct();

    private static Itinerary OfTour(TourProblem problem, Result result)
    {
        var cities = problem.Cities.ToDictionary(
            city => city.Id,
            city => new Call(city.Id, null, Located(city.Place, problem))
        );
        var calls = Known(result.Tour ?? [], cities);
        Place[] corners =
        [
            .. calls.Concat(calls.Take(problem.Kind is "tsp" or "atsp" ? 1 : 0)).Select(call => call.Place),
        ];
        return new Itinerary(
            [new Journey(null, result.Cost, calls, Along(corners, result.Plan?.Shapes))],
            [],
            Known(result.Unassigned, cities)
        );
    }

    private static Itinerary OfRoutes(RoutingProblem problem, Result result)
    {
        var stops = problem
            .Jobs.SelectMany(job =>
                job.Stops.Select(kind => new Call(
                    problem.NodeOf(job, kind),
                    kind,
                    Located(job.Order.VisitOf(kind)!.Place, problem)
                ))
            )
            .ToLookup(call => call.Id);
        var vehicles = problem.Vehicles.ToDictionary(vehicle => vehicle.Id);
        var journeys = result.Plan?.Routes?.Select(Planned) ?? result.Routes?.Select(Listed) ?? [];
        return new Itinerary(
            [.. journeys],
            [.. DepotsOf(problem).Select(depot => Located(depot, problem))],
            [.. result.Unassigned.SelectMany(node => stops[$"{node}"])]
        );

        Journey Planned(PlannedRoute route) =>
            Between(
                vehicles.GetValueOrDefault(route.Vehicle),
                route.Vehicle,
                route.Cost,
                [.. route.Stops.Select(stop => new Call(stop.Order ?? stop.Break, stop.Kind, stop.Place, stop))],
                route
            );

        Journey Listed(ResultRoute route) =>
            Between(
                problem.Vehicles.ElementAtOrDefault(route.Vehicle - 1),
                $"{route.Vehicle}",
                route.Cost,
                [.. route.Stops.SelectMany(node => stops[$"{node}"].Take(1))],
                null
            );

        // A solution that is only being checked may use more vehicles than a uniform fleet has.
        Journey Between(Vehicle? known, string name, double cost, Call[] calls, PlannedRoute? timing)
        {
            var vehicle = known ?? problem.Vehicles[0];
            Place[] corners =
            [
                Located(vehicle.Start, problem),
                .. calls.Select(call => call.Place),
                .. vehicle.End is { } end ? [Located(end, problem)] : Array.Empty<Place>(),
            ];
            return new Journey(name, cost, calls, Along(corners, timing?.Shapes), timing);
        }
    }

    private static Call[] Known(object[] nodes, Dictionary<string, Call> calls) =>
        [.. nodes.Select(node => calls.GetValueOrDefault($"{node}")).OfType<Call>()];

    private static Place[] Along(Place[] corners, string?[]? shapes) =>
        [.. corners.SelectMany((corner, at) => Polyline.Decode(shapes?.ElementAtOrDefault(at) ?? "").Prepend(corner))];

    /// <summary>TSPLIB's GEO, the one formula with no length for a unit, keeps latitude in x and longitude in y, as degrees.minutes.</summary>
    private static Place Located(Place place, TravelProblem problem) =>
        problem.Roads.Travel is FormulaTravel { LengthPerUnit: null } && place is { X: { } lat, Y: { } lon }
            ? new Place
            {
                Index = place.Index,
                Lat = Degrees(lat),
                Lon = Degrees(lon),
            }
            : place;

    private static double Degrees(double value) =>
        Math.Round(Math.Truncate(value) + (value - Math.Truncate(value)) / 0.6, 6);
}
