using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;

namespace Dispatch.Formats;

/// <summary>
/// The events that give a live fleet a problem's vehicles and orders, and what the user should know of them.
/// </summary>
internal sealed record FleetSeed(FleetEvent[] Events, string[] Notes)
{
    /// <summary>Where no number of vehicles is given, there is a spare for this many in use, and one more.</summary>
    private const int VehiclesPerSpare = 4;

    public static FleetSeed Of(StaticProblem file, string fleet)
    {
        if (file is not RoutingProblem { IsOwnFormat: true } problem)
        {
            throw new InputException(
                "",
                $"a {file.Kind} instance of this kind cannot be sent as it is; make events of it with dispatch scenario"
            );
        }

        List<string> notes = [];
        var vehicles = problem.HasUnlimitedVehicles ? VehiclesNeeded(problem) : problem.Vehicles;
        if (problem.HasUnlimitedVehicles && vehicles.Length > 0)
        {
            notes.Add(
                $"the fleet gets {vehicles.Length} vehicles: those of a first plan, and some to spare; "
                    + "--vehicles sets the number"
            );
        }

        var hasRelativeTimes = vehicles.Length > 0 && HasRelativeTimes(problem);
        if (hasRelativeTimes)
            notes.Add("the times count from 0 and are no Unix seconds, so the fleet's clock follows its events");

        var events = EventsOf(problem, vehicles, hasRelativeTimes)
            .ConvertAll(change => change with { Fleet = fleet, Time = hasRelativeTimes ? 0 : null });
        if (events.Count == 0)
            throw new InputException("", "the file holds no vehicle and no order");
        events.ForEach(EnsureValid);
        return new FleetSeed([.. events], [.. notes]);
    }

    private static List<FleetEvent> EventsOf(RoutingProblem problem, Vehicle[] vehicles, bool hasRelativeTimes)
    {
        // Only what differs from the defaults is set, so that a fleet that is already on real roads stays on them.
        var roads = problem.Roads;
        var settings = new FleetConfigured
        {
            Travel = vehicles.Length == 0 || roads.Travel == new GeoTravel() ? null : roads.Travel,
            Clock = hasRelativeTimes ? ClockKind.Events : null,
            SpeedProfile = roads.SpeedProfile.Length > 0 ? roads.SpeedProfile : null,
            TimeZone = roads.TimeZone,
            Balance = problem.Balance,
        };

        List<FleetEvent> events = [];
        if (settings != new FleetConfigured())
            events.Add(settings);
        events.AddRange(roads.Traffic);
        events.AddRange(vehicles.Select(vehicle => new VehicleAdded(vehicle with { Extra = null })));
        events.AddRange(problem.Jobs.Select(EventOf));
        return events;
    }

    private static FleetEvent EventOf(Job job) =>
        job.NeedsNoGoods
            ? new CityAdded(new City(job.Id, job.Order.Delivery!.Place, job.Order.Meta))
            : new OrderPlaced(job.Order);

    /// <summary>Events have limits that a solve has not, and a fleet must not get half of a file.</summary>
    private static void EnsureValid(FleetEvent change)
    {
        if (EventReader.ReadAll(Json.ToBytes(change))[0].Errors is not [_, ..] errors)
            return;

        var subject = change switch
        {
            VehicleAdded added => $"vehicle {Names.Quote(added.Vehicle.Id)}",
            OrderPlaced placed => $"order {Names.Quote(placed.Order.Id)}",
            _ => "the fleet's settings",
        };
        throw new InputException(errors).In(subject);
    }

    /// <summary>Whether some window or shift counts from the start of the plan, and not from 1970.</summary>
    private static bool HasRelativeTimes(RoutingProblem problem)
    {
        var windows = problem.Jobs.SelectMany(job => job.Stops.SelectMany(kind => job.Order.VisitOf(kind)!.Windows));
        var shifts = problem.Vehicles.SelectMany(vehicle => vehicle.Shifts);
        return windows.Concat(shifts).Any(IsRelative);
    }

    private static bool IsRelative(Window window) =>
        window.To < TableClock.EarliestUnixTime || window.From is > 0 and < TableClock.EarliestUnixTime;

    /// <summary>As many vehicles as a first plan uses, and some to spare.</summary>
    private static Vehicle[] VehiclesNeeded(RoutingProblem problem)
    {
        if (problem.Vehicles.Length == 0)
            return [];

        var planner = new RoutePlanner(problem.Roads, SearchSettings.Read());
        foreach (var duty in problem.Duties())
            planner.SetDuty(duty);
        foreach (var job in problem.Jobs)
            planner.SetJob(job);
        planner.Repair();

        // Each vehicle works every shift, so the busiest one counts.
        var routes = planner.TakeChangedRoutes().Where(route => route.Steps.Length > 0);
        var used = routes.CountBy(route => route.Duty.Shift).Max(shift => (int?)shift.Value) ?? 0;
        var spares = used / VehiclesPerSpare + 1;
        return RoutingProblem.IdenticalVehicles(used + spares, problem.Vehicles[0]);
    }
}
