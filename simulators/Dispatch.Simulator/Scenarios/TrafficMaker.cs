using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Simulator;

/// <summary>Adds two rush hours, some jams and some closed links to a scenario, all scaled to its day and its map.</summary>
internal static class TrafficMaker
{
    private const int Jams = 6;
    private const int Closures = 3;
    private const double RushHourFactor = 0.65;

    public static List<FleetEvent> AddTo(List<FleetEvent> events, Rng rng)
    {
        Place[] places = [.. events.SelectMany(PlacesOf)];
        if (places.Length < 2)
            return events;
        var (start, length) = DayOf(events, places);
        SpeedStep[] rushHours =
        [
            new(At(0.08), RushHourFactor),
            new(At(0.22), 1),
            new(At(0.72), RushHourFactor),
            new(At(0.88), 1),
        ];
        var extent = places.Max(place => Geometry.Distance(places[0], place));
        List<FleetEvent> traffic = [];
        for (var jam = 1; jam <= Jams && extent > 0; jam++)
            traffic.Add(
                Lasting(
                    new TrafficChanged(
                        $"jam-{jam}",
                        Math.Round(rng.Between(0.3, 0.6), 2),
                        new Area(
                            rng.Pick(places) with
                            {
                                Index = null,
                            },
                            Math.Round(extent * rng.Between(0.06, 0.14), 3)
                        )
                    )
                )
            );
        for (var closure = 1; closure <= Closures; closure++)
        {
            // Only a short leg is likely to be driven, and so worth closing.
            var from = rng.Pick(places);
            var to = places.Where(place => !place.IsSameAs(from)).MinBy(place => Geometry.Distance(from, place));
            if (to is not null)
                traffic.Add(Lasting(new TrafficChanged($"closure-{closure}", 0, Link: new RoadLink(from, to))));
        }
        return
        [
            .. events
                .Select(change =>
                    change is FleetConfigured { SpeedProfile: null } settings
                        ? settings with
                        {
                            SpeedProfile = rushHours,
                        }
                        : change
                )
                .Concat(traffic)
                .OrderBy(change => change.Time),
        ];

        double At(double share) => Math.Round(start + share * length, length > 1000 ? 0 : 3);

        TrafficEvent Lasting(TrafficEvent change)
        {
            var begins = rng.Between(0.05, 0.75);
            return change with { Time = At(begins), Until = At(begins + rng.Between(0.04, 0.12)) };
        }
    }

    private static IEnumerable<Place> PlacesOf(FleetEvent change) =>
        change switch
        {
            OrderPlaced placed => [(placed.Order.Pickup ?? placed.Order.Delivery!).Place],
            CityAdded added => [added.City.Place],
            _ => [],
        };

    /// <summary>The vehicles' shifts or, without any, long enough for the events and for crossing the map a few times.</summary>
    private static (double Start, double Length) DayOf(List<FleetEvent> events, Place[] places)
    {
        var start = events[0].Time!.Value;
        var end = events
            .OfType<VehicleAdded>()
            .SelectMany(added => added.Vehicle.Shifts)
            .Select(shift => shift.To)
            .DefaultIfEmpty()
            .Max();
        var travel = new Routing.PlainTravel(new Routing.Roads(events.OfType<FleetConfigured>().First().Travel!));
        var crossing = places.Select(place => travel.Leg(places[0], place).Seconds).Where(double.IsFinite).Max();
        return (start, end > start ? end - start : Math.Max(events[^1].Time!.Value - start, 4 * crossing));
    }
}
