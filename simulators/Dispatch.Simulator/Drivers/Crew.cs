using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Simulator;

/// <summary>All the simulated drivers of a scenario.</summary>
internal sealed class Crew(Scenario scenario, long seed, IRoadServer? roadServer)
{
    private readonly World world = new(new TrueRoads(scenario, roadServer), [], [], new Rng(seed));
    private readonly OrderedDictionary<string, Driver> drivers = [];
    private readonly List<(double Time, string Vehicle, Place Place)> rescues = [];
    private readonly Dictionary<string, HashSet<string>> stranded = [];
    private Dictionary<string, PlannedRoute> routes = [];
    private Plan? plan;

    public List<Trip> Trips => world.Trips;

    public FleetConfigured Settings => world.Roads.Settings;

    public int VehiclesOut => drivers.Values.Count(driver => driver.IsOut);

    /// <summary>Learns of an event that the fleet accepted.</summary>
    public void Observe(FleetEvent change)
    {
        switch (change)
        {
            case FleetConfigured settings:
                world.Roads.Settings = world.Roads.Settings.With(settings);
                break;
            case FleetRemoved:
                drivers.Clear();
                world.Roads.Settings = new FleetConfigured();
                break;
            case VehicleAdded added:
                drivers[added.Vehicle.Id] = new Driver(added.Vehicle, world);
                break;
            case VehicleChanged changed when drivers.TryGetValue(changed.Vehicle.Id, out var driver):
                driver.Vehicle = changed.Vehicle;
                break;
            case OrderPlaced { Order: var order }:
                world.Orders[order.Id] = order;
                break;
            case OrderChanged { Order: var order }:
                world.Orders[order.Id] = order;
                break;
            case CityAdded { City: var city }:
                world.Orders[city.Id] = Job.Visiting(city).Order;
                break;
            case CityMoved { City: var city }:
                world.Orders[city.Id] = Job.Visiting(city).Order;
                break;
            case OrderUnloaded { Place: { } place } unloaded
                when world.Orders.TryGetValue(unloaded.Order, out var order):
                world.Orders[order.Id] = order with { Pickup = new Visit(place) };
                break;
            case VehicleRemoved removed
                when drivers.Remove(removed.Vehicle, out var driver)
                    && Habits.Of(driver.Vehicle.Meta).Rescue is { } delay:
                rescues.Add((removed.Time!.Value + delay, removed.Vehicle, driver.Place));
                stranded[removed.Vehicle] =
                [
                    .. routes.GetValueOrDefault(removed.Vehicle)?.Stops.Select(stop => stop.Order).OfType<string>()
                        ?? [],
                ];
                break;
        }
    }

    /// <summary>True if a report was rejected because somebody outside the scenario removed its vehicle, whose driver then stops.</summary>
    public bool Retires(FleetEvent report, EventOutcome outcome) =>
        outcome is { Code: RejectionCode.Unknown, Errors: [{ Path: "vehicle" }] }
        && drivers.Remove(
            report switch
            {
                VehicleDeparted departed => departed.Vehicle,
                VehicleLocated located => located.Vehicle,
                VehicleReturned returned => returned.Vehicle,
                _ => (report as StopReport)?.Vehicle ?? "",
            }
        );

    public void Follow(Plan latest)
    {
        plan = latest;
        routes = [];
        foreach (var route in latest.Routes ?? [])
            routes.TryAdd(route.Vehicle, route);
    }

    public double NextAction(double now) =>
        drivers
            .Select(driver => driver.Value.NextAction(routes.GetValueOrDefault(driver.Key), now))
            .Concat(rescues.Select(rescue => Math.Max(now, rescue.Time)))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

    /// <summary>The reports of all that is due at <paramref name="now"/>.</summary>
    public List<FleetEvent> Act(double now)
    {
        List<FleetEvent> reports = [];
        foreach (var (id, driver) in drivers)
        {
            var route = routes.GetValueOrDefault(id);
            if (driver.NextAction(route, now) <= now && driver.Act(route, plan!.Version, now) is { } report)
                reports.Add(report);
        }
        foreach (var (_, vehicle, place) in rescues.Where(rescue => rescue.Time <= now))
            reports.AddRange(
                plan!
                    .Unassigned.Where(order =>
                        order.Reason == UnassignedReason.Stranded
                        && stranded[vehicle].Contains(order.Order)
                        && !Habits.Of(order.Meta).Fail
                    )
                    .Select(order => new OrderUnloaded(order.Order, place))
            );
        rescues.RemoveAll(rescue => rescue.Time <= now);
        return reports.ConvertAll(report => report with { Fleet = scenario.Fleet, Time = now });
    }

    public double PrizeOf(string order) => world.Orders.GetValueOrDefault(order)?.Prize ?? 0;
}
