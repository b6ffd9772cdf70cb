using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Live;

/// <summary>Plays a few tiny days through throwaway fleets, so that the first real event does not wait for the compiler.</summary>
internal static class WarmUp
{
    private const int Orders = 120;
    private const int Batches = 12;

    public static void Run()
    {
        Play(new FleetConfigured { Travel = new PlaneTravel(), Stability = 0 }, Place.OnPlane, hasDrivers: false);
        Play(new FleetConfigured(), (north, east) => Place.OnGlobe(north / 2000, east / 2000), hasDrivers: true);
        Play(
            new FleetConfigured { Travel = new PlaneTravel(), Mode = FleetMode.Tour },
            Place.OnPlane,
            hasDrivers: false
        );
    }

    private static void Play(FleetConfigured settings, Func<double, double, Place> placeAt, bool hasDrivers)
    {
        var fleet = new Fleet("warm-up", new FleetOptions(ForcedClock: ClockKind.Events));
        var rng = new Rng(1);
        var isTour = settings.Mode == FleetMode.Tour;
        var depot = placeAt(50, 50);
        var vehicles = Enumerable
            .Range(0, isTour ? 0 : 30)
            .Select(number => new VehicleAdded(
                new Vehicle($"v{number}", depot, depot) { Capacity = [8], Shifts = [new Window(0, 30_000)] }
            ));
        Apply([settings, .. vehicles, .. Enumerable.Range(0, Orders).Select(Arrival)], 0);
        for (var batch = 1; batch <= Batches; batch++)
        {
            List<FleetEvent> events =
            [
                Arrival(Orders + batch),
                isTour ? new CityRemoved($"o{batch}") : new OrderCancelled($"o{batch}"),
            ];
            if (batch == Batches / 2 && !isTour)
                events.Add(new OrderPlaced(new Order("too large") { Load = [9], Delivery = new Visit(depot) }));
            if (hasDrivers)
            {
                events.Add(
                    batch % 4 == 0
                        ? new TrafficSnapshot("feed", [new RoadSegment([depot, placeAt(60, 60)], 0.5)])
                        : new TrafficChanged("jam", 0.5, new Area(placeAt(batch, 40), 1500))
                );
                var route = fleet.Plan!.Routes!.First(route => route.Stops.Length > 0);
                events.Add(
                    route.Stops[0].Fixed
                        ? new StopCompleted(route.Vehicle, route.Stops[0].Order)
                        : new VehicleDeparted(route.Vehicle, route.Stops[0].Order)
                );
            }
            Apply(events, batch);
        }

        FleetEvent Arrival(int number)
        {
            var place = placeAt(rng.Between(0, 100), rng.Between(0, 100));
            var opens = rng.Between(0, 9000);
            return isTour
                ? new CityAdded(new City($"o{number}", place))
                : new OrderPlaced(
                    new Order($"o{number}")
                    {
                        Load = [1],
                        Delivery = new Visit(place) { Windows = [new Window(opens, opens + 9000)] },
                    }
                );
        }

        void Apply(IEnumerable<FleetEvent> events, double time)
        {
            fleet.Apply([.. events.Select(change => IncomingEvent.Of(change with { Time = time }))], 0);
            fleet.Improve(Budget.OfAnts(30));
            fleet.Conclude();
        }
    }
}
