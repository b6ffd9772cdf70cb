using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;

namespace Dispatch.Live;

/// <summary>
/// Plays a few tiny days through throwaway fleets, so that the first real event does not wait for the JIT compiler. The
/// numbers mean nothing: they only have to reach the code that a real day runs.
/// </summary>
internal sealed class WarmUp
{
    private const int Vehicles = 80;
    private const int Capacity = 8;

    /// <summary>Enough for the code that only large fleets run, such as the index of neighbours.</summary>
    private const int FirstOrders = 510;
    private const int OrdersForOneWithoutWindow = 3;
    private const int Batches = 12;
    private const int BatchesPerSnapshot = 4;
    private const int AntsPerBatch = 60;
    private const double ShiftSeconds = 30_000;
    private const double WindowSeconds = 9000;
    private const double JamFactor = 0.5;
    private const double JamRadius = 1500;

    // Places lie in a square, whose units are scaled to degrees on the globe.
    private const double Side = 100;
    private const double UnitsPerDegree = 2000;
    private const double SlowRoadEnd = 60;
    private const double JamEast = 40;

    private readonly Fleet fleet = new("warm-up", new FleetOptions(ForcedClock: ClockKind.Events));
    private readonly Rng rng = new(1);
    private readonly FleetConfigured settings;

    private WarmUp(FleetConfigured settings) => this.settings = settings;

    private bool IsTour => settings.Mode == FleetMode.Tour;

    private bool IsOnGlobe => settings.Travel is null;

    private Place Depot => PlaceAt(Side / 2, Side / 2);

    public static void Run()
    {
        new WarmUp(new FleetConfigured { Travel = new PlaneTravel(), Stability = 0 }).Play(hasDrivers: false);
        new WarmUp(new FleetConfigured()).Play(hasDrivers: true);
        new WarmUp(new FleetConfigured { Travel = new PlaneTravel(), Mode = FleetMode.Tour }).Play(hasDrivers: false);
    }

    private void Play(bool hasDrivers)
    {
        var depot = Depot;
        var vehicles = Enumerable.Range(0, IsTour ? 0 : Vehicles).Select(number => NewVehicle(number, depot));
        var orders = Enumerable.Range(0, FirstOrders).Select(NewOrder);
        Apply([settings, .. vehicles, .. orders], time: 0);

        for (var batch = 1; batch <= Batches; batch++)
        {
            List<FleetEvent> events = [NewOrder(FirstOrders + batch), Cancellation(batch)];
            if (batch == Batches / 2 && !IsTour)
                events.Add(OversizedOrder());
            if (hasDrivers)
                events.AddRange([Traffic(batch), DriverReport()]);
            Apply(events, time: batch);
        }
    }

    private void Apply(List<FleetEvent> events, double time)
    {
        fleet.Apply(events.ConvertAll(change => IncomingEvent.Of(change with { Time = time })), wallClock: 0);
        fleet.Improve(Budget.OfAnts(AntsPerBatch));
        fleet.FinishRound();
    }

    private Place PlaceAt(double north, double east) =>
        IsOnGlobe ? Place.OnGlobe(north / UnitsPerDegree, east / UnitsPerDegree) : Place.OnPlane(north, east);

    private static VehicleAdded NewVehicle(int number, Place depot) =>
        new(new Vehicle($"v{number}", depot, depot) { Capacity = [Capacity], Shifts = [new Window(0, ShiftSeconds)] });

    private FleetEvent NewOrder(int number)
    {
        var place = PlaceAt(rng.Between(0, Side), rng.Between(0, Side));
        var opens = rng.Between(0, WindowSeconds);
        if (IsTour)
            return new CityAdded(new City($"o{number}", place));

        Window[] windows = number % OrdersForOneWithoutWindow == 0 ? [] : [new Window(opens, opens + WindowSeconds)];
        var delivery = new Visit(place) { Windows = windows };
        return new OrderPlaced(new Order($"o{number}") { Load = [1], Delivery = delivery });
    }

    private FleetEvent Cancellation(int number) =>
        IsTour ? new CityRemoved($"o{number}") : new OrderCancelled($"o{number}");

    private OrderPlaced OversizedOrder() =>
        new(new Order("too large") { Load = [Capacity + 1], Delivery = new Visit(Depot) });

    private FleetEvent Traffic(int batch) =>
        batch % BatchesPerSnapshot == 0
            ? new TrafficSnapshot("feed", [new RoadSegment([Depot, PlaceAt(SlowRoadEnd, SlowRoadEnd)], JamFactor)])
            : new TrafficChanged("jam", JamFactor, new Area(PlaceAt(batch, JamEast), JamRadius));

    private FleetEvent DriverReport()
    {
        var route = fleet.Plan!.Routes!.First(route => route.Stops.Length > 0);
        var stop = route.Stops[0];
        return stop.Fixed
            ? new StopCompleted(route.Vehicle, stop.Order)
            : new VehicleDeparted(route.Vehicle, stop.Order);
    }
}
