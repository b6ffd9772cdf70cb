using System.Text;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Live.Storage;

/// <summary>
/// The fixture holds a snapshot, the log entries since, and a plan, one a line. It is never regenerated: a new format
/// gets a new fixture.
/// </summary>
public class StoredFormatTests
{
    [Fact]
    public void A_fleet_stored_in_format_1_opens_whole()
    {
        byte[][] values =
        [
            .. File.ReadLines(Repository.PathOf("tests/Dispatch.Tests/Live/format-1.jsonl"))
                .Select(Encoding.UTF8.GetBytes),
        ];
        var plan = StoredFormat.Read<Plan>(values[^1]);
        var stored = new StoredFleet(
            StoredFormat.Read<FleetFacts>(values[0]),
            [.. values[1..^1].Select(StoredFormat.Read<LogEntry>)],
            plan,
            plan.Version,
            null
        );
        var fleet = new Fleet("f", new FleetOptions(), stored);
        var requests = EventReader.ReadAll(
            """{"type":"plan.requested","fleet":"f","id":"seen"} {"type":"plan.requested","fleet":"f"}"""u8
        );
        var result = fleet.Apply(requests, wallClock: 0);

        Assert.Equal([Outcome.Duplicate, Outcome.Accepted], result.Outcomes.Select(outcome => outcome.Outcome));
        Assert.Equal((plan.Version + 1, plan.EventsApplied + 1), (fleet.Version, fleet.Plan!.EventsApplied));
        Assert.Equal(Work(plan), Work(fleet.Plan));
        Assert.Equal(plan.Totals.Cost, fleet.Plan.Totals.Cost, tolerance: 1e-3);
    }

    private static string[] Work(Plan plan) =>
        [
            .. plan.Routes!.SelectMany(route =>
                route
                    .Stops.Where(stop => stop.Kind != StopKind.Reload)
                    .Select(stop =>
                        $"{route.Vehicle} {route.Shift} {stop.Order} {stop.Kind} {stop.Fixed} {stop.Load.Sum()}"
                    )
            ),
            .. plan.Unassigned.Select(order => $"{order.Order} {order.Reason}"),
        ];
}
