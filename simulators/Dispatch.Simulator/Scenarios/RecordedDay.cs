using Dispatch.Contracts.Events;
using Dispatch.Live.Events;
using Dispatch.Live.Records;

namespace Dispatch.Simulator.Scenarios;

/// <summary>Makes a worker's record into a day that simulated drivers can drive.</summary>
internal static class RecordedDay
{
    /// <summary>
    /// Leaves out what drivers did. Of the opening, only the settings, the vehicles and the open orders remain.
    /// </summary>
    public static Scenario WithoutDrivers(Scenario record)
    {
        var opening = record.Events.Select(incoming => incoming.Event).TakeWhile(Opening.Holds).ToList();
        var standIns = StandInsOf(opening!);

        // An opening is dated back to the drivers' last reports, and the new drivers must not set out then.
        var start = opening.LastOrDefault()?.Time;
        var day = record.SelectMany(change =>
            change switch
            {
                _ when IsDriversDoing(change) => [],
                _ when !Opening.Holds(change) => [change],
                _ when standIns.Contains(change.Id) => [],
                _ => [change.Time < start ? change with { Time = start } : change],
            }
        );
        return Scenario.Of(day.Events.ToList());
    }

    private static bool IsDriversDoing(FleetEvent change) =>
        change is StopReopened or OrderUnloaded or OrderDeclined || DriverReports.VehicleOf(change) is not null;

    /// <summary>
    /// The ids of the events by which an opening adds something and takes it away again, only to put goods and vehicles
    /// where they were.
    /// </summary>
    private static HashSet<string?> StandInsOf(List<FleetEvent> opening)
    {
        HashSet<string?> standIns = [];
        HashSet<string?> closedLater = [];
        HashSet<string> removedLater = [];
        foreach (var change in Enumerable.Reverse(opening))
        {
            if (change is VehicleRemoved removed)
                removedLater.Add(removed.Vehicle);
            closedLater.Add((change as StopFailed)?.Order ?? (change as CityRemoved)?.City);

            var isStandIn = change switch
            {
                VehicleAdded added => removedLater.Contains(added.Vehicle.Id),
                OrderPlaced placed => closedLater.Contains(placed.Order.Id),
                CityAdded added => closedLater.Contains(added.City.Id),
                _ => change is VehicleRemoved or CityRemoved,
            };
            if (isStandIn)
                standIns.Add(change.Id);
        }
        return standIns;
    }
}
