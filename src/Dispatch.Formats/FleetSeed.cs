using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>The events that give a live fleet a problem's vehicles and orders, and what the user should know of them.</summary>
internal sealed record FleetSeed(FleetEvent[] Events, string[] Notes)
{
    public static FleetSeed Of(StaticProblem file, string fleet)
    {
        if (file is not RoutingProblem { IsOwnFormat: true } problem)
            throw new InputException(
                "",
                $"a {file.Kind} instance of this kind cannot be sent as it is; make events of it with dispatch scenario"
            );
        List<string> notes = [];
        var roads = problem.Roads;
        var vehicles = problem.HasOpenFleet ? Needed(problem) : problem.Vehicles;
        if (problem.HasOpenFleet && vehicles.Length > 0)
            notes.Add(
                $"the fleet gets {vehicles.Length} vehicles: those of a first plan, and some to spare; --vehicles sets the number"
            );
        var isRelative = vehicles.Length > 0 && HasRelativeTimes(problem);
        if (isRelative)
            notes.Add("the times count from 0 and are no Unix seconds, so the fleet's clock follows its events");
        // Only what differs from the defaults is set, so that a fleet that is already on real roads stays on them.
        var settings = new FleetConfigured
        {
            Travel = vehicles.Length == 0 || roads.Travel == new GeoTravel() ? null : roads.Travel,
            Clock = isRelative ? ClockKind.Events : null,
            SpeedProfile = roads.SpeedProfile.Length > 0 ? roads.SpeedProfile : null,
            TimeZone = roads.TimeZone,
        };
        FleetEvent[] events =
        [
            .. settings == new FleetConfigured() ? [] : new[] { settings },
            .. roads.Traffic,
            .. vehicles.Select(vehicle => new VehicleAdded(vehicle with { Extra = null })),
            .. problem.Jobs.Select(job =>
                job.NeedsNoGoods
                    ? new CityAdded(new City(job.Id, job.Order.Delivery!.Place, job.Order.Meta))
                    : (FleetEvent)new OrderPlaced(job.Order)
            ),
        ];
        if (events.Length == 0)
            throw new InputException("", "the file holds no vehicle and no order");
        return new FleetSeed(
            [.. events.Select(change => Checked(change with { Fleet = fleet, Time = isRelative ? 0 : null }))],
            [.. notes]
        );
    }

    /// <summary>Events have limits that a solve has not, and a fleet must not get half of a file.</summary>
    private static FleetEvent Checked(FleetEvent change) =>
        EventReader.ReadAll(Json.ToBytes(change))[0].Errors is [_, ..] errors
            ? throw new InputException(errors).In(
                change switch
                {
                    VehicleAdded added => $"vehicle {Names.Quote(added.Vehicle.Id)}",
                    OrderPlaced placed => $"order {Names.Quote(placed.Order.Id)}",
                    _ => "the fleet's settings",
                }
            )
            : change;

    private static bool HasRelativeTimes(RoutingProblem problem) =>
        problem
            .Jobs.SelectMany(job => job.Stops.SelectMany(kind => job.Order.VisitOf(kind)!.Windows))
            .Concat(problem.Vehicles.SelectMany(vehicle => vehicle.Shifts))
            .Any(window =>
                window.To < TableClock.EarliestUnixTime || window.From is > 0 and < TableClock.EarliestUnixTime
            );

    private static Vehicle[] Needed(RoutingProblem problem)
    {
        if (problem.Vehicles.Length == 0)
            return [];
        var planner = new RoutePlanner(problem.Roads, SearchSettings.Read());
        foreach (var duty in problem.Vehicles.SelectMany(Duty.AllOf))
            planner.SetDuty(duty);
        foreach (var job in problem.Jobs)
            planner.SetJob(job);
        planner.Repair();
        var used = planner.TakeChangedRoutes().Count(route => route.Steps.Length > 0);
        return RoutingProblem.Fleet(used + used / 4 + 1, problem.Vehicles[0]);
    }
}
