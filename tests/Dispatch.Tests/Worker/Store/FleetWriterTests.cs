using System.Text;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using Dispatch.Tests.Worker.Fleets;
using Dispatch.Worker.Store;
using StackExchange.Redis;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker.Store;

[Collection(nameof(Servers))]
public class FleetWriterTests(Servers servers) : StoredFleets(servers)
{
    [Fact]
    public async Task Every_step_leaves_the_plan_as_it_was_published_and_no_stray_piece()
    {
        var rng = new Rng(1);
        var fleet = await ClaimAsync();
        string[][] steps =
        [
            [SampleEvents.Plane],
            [Van("v", "'capacity':[9]"), Van("w", "'capacity':[9],'meta':{'routes':['é\\n']}")],
            [.. Enumerable.Range(0, 100).Select(number => Delivery($"o{number}", number))],
            [
                Tick(5),
                .. Enumerable.Range(0, 70).Select(number => Delivery($"missed{number}", 9, visit: "'windows':[[0,1]]")),
            ],
            [Cancel("o3"), Cancel("o70")],
            [Cancel("missed30")],
            [.. Enumerable.Range(0, 700).Select(number => Heavy($"heavy{number}", rng))],
            ["{'type':'vehicle.removed','vehicle':'v'}"],
            ["{'type':'fleet.removed'}"],
            ["{'type':'fleet.configured','mode':'tour','travel':{'kind':'plane'}}"],
            ["{'type':'city.added','city':{'id':'c','place':{'x':1,'y':1}}}"],
        ];

        foreach (var (number, step) in steps.Index())
        {
            Assert.All(await ApplyAsync(fleet, step), outcome => Assert.Empty(outcome.Errors ?? []));
            await AssertStoredAsync(fleet);
            if (number % 2 == 0)
                fleet = await ClaimAsync();
        }
    }

    [Fact]
    public async Task A_step_writes_only_the_routes_and_the_unassigned_orders_that_it_changed()
    {
        var fleet = await ClaimAsync();
        var vans = Enumerable.Range(0, 10).Select(number => Van($"v{number}", "'capacity':[1]", x: 100 * number));
        var orders = Enumerable.Range(0, 10).Select(number => Delivery($"o{number}", 100 * number + 1));
        var tooLarge = Enumerable.Range(0, 200).Select(number => Delivery($"large{number}", 1, load: 2));
        await ApplyAsync(fleet, [SampleEvents.Plane, .. vans, .. orders, .. tooLarge]);
        var before = await IndexAsync();

        await ApplyAsync(
            fleet,
            Order("o4", $"'load':[1],'delivery':{Stop(402)}").Replace("placed", "changed"),
            Cancel("large7")
        );

        var after = await IndexAsync();
        Assert.Equal(10, after.Routes.Length);
        Assert.InRange(after.Unassigned.Length, 5, 40);
        Assert.Single(after.Routes, page => !before.Pieces().Contains(page[0]));
        // The planner may fill the gap with its last unassigned order.
        Assert.InRange(after.Unassigned.Count(page => !before.Pieces().Contains(page[0])), 1, 3);
        Assert.All(Lease.Published.Where(message => message.IsPlan), plan => Assert.Equal(0, plan.WrittenBytes));
    }

    [Fact]
    public async Task A_drivers_update_is_stored_as_a_reference_and_published_whole_by_the_next_worker()
    {
        await ApplyAsync(await ClaimAsync(), SampleEvents.Plane, Van("v"), Delivery("a", 1));
        var successor = new TestLease();

        await ClaimAsync(successor);

        Assert.Equal("""{"format":2,"value":["v"]}""", (string?)await Database.StringGetAsync(Keys.Outbox));
        Assert.Equal(["f.plan", "f.route"], successor.RoutingKeys());
        Assert.Equal(TextsOf(Lease), TextsOf(successor));
    }

    [Fact]
    public async Task A_write_that_meets_a_key_of_the_wrong_type_changes_nothing()
    {
        await ApplyAsync(await ClaimAsync(), SampleEvents.Plane);
        await Database.StringSetAsync(Keys.History, "text");
        var head = (await Store.HeadAsync("f"))!;
        var commit = new Commit(head, head with { Revision = Guid.NewGuid() })
        {
            Log = [.. "entry"u8],
            Closed = [new OrderClosed("f", "a", OrderOutcome.Cancelled, 0)],
        };

        var error = await Assert.ThrowsAsync<RedisServerException>(() => Store.CommitAsync("f", commit));

        Assert.StartsWith("WRONGTYPE dispatch:{f}:history", error.Message);
        Assert.Equal(head, await Store.HeadAsync("f"));
        Assert.Equal(1, await Database.ListLengthAsync(Keys.Log));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("\u0010\0\0\0not Brotli")]
    public async Task A_piece_that_is_lost_or_damaged_is_reported(string? piece)
    {
        await ApplyAsync(await ClaimAsync(), SampleEvents.Plane, Van("v"), Delivery("a", 1));
        await Database.StringSetAsync(Keys.Piece((await IndexAsync()).Routes[0][0]), piece);

        await Assert.ThrowsAsync<InvalidDataException>(() => Store.PlanAsync("f"));
        await Assert.ThrowsAsync<InvalidDataException>(() => Store.LoadAsync("f"));
    }

    /// <summary>
    /// The fixture holds the keys of a worker that was killed, as Redis commands with a character for each byte. It is
    /// never regenerated: a new format gets a new fixture.
    /// </summary>
    [Fact]
    public async Task A_fleet_in_format_1_opens_whole_and_is_then_closed_to_workers_of_that_format()
    {
        foreach (
            var line in File.ReadLines(Repository.PathOf("tests/Dispatch.Tests/Worker/Store/routes-format-1.jsonl"))
        )
        {
            var command = Json.Read<string[]>(Encoding.UTF8.GetBytes(line));
            await Database.ExecuteAsync(command[0], [.. command[1..].Select(Encoding.Latin1.GetBytes)]);
        }
        var storedPlan = Encoding.UTF8.GetString((await Store.PlanAsync("f"))!.Value.Span);

        var fleet = await ClaimAsync();

        Assert.True(fleet.Fleet.RecoveredWarm);
        Assert.Equal(["f.plan", "f.order", "f.route"], Lease.RoutingKeys());
        Assert.Equal(storedPlan, TextsOf(Lease)[0].Replace("\"alerts\":[],", ""));
        Assert.StartsWith("""{"format":2,""", (string?)await Database.StringGetAsync(Keys.Head));

        var outcomes = await ApplyAsync(
            fleet,
            Cancel("b", ",'id':'in-snapshot'"),
            Cancel("b", ",'id':'in-log'"),
            Cancel("d")
        );

        Assert.Equal(
            [Outcome.Duplicate, Outcome.Duplicate, Outcome.Accepted],
            outcomes.Select(outcome => outcome.Outcome)
        );
        Assert.Equal((5, 13), (fleet.Fleet.Version, fleet.Fleet.Facts.EventsApplied));
        Assert.Equal(["b", "cold"], fleet.Fleet.Facts.Orders.Keys);
        Assert.StartsWith("""{"format":2,""", (string?)await Database.StringGetAsync(Keys.Plan));
        await AssertStoredAsync(fleet);

        // Its history is kept, and is trimmed in its turn.
        Assert.Equal(3, (await Store.HistoryAsync("f", 0, 1e9)).Length);
        Clock.Advance(2 * HistoryLife);
        await ApplyAsync(fleet, Cancel("b"));
        Assert.Equal("b", Assert.Single(await Store.HistoryAsync("f", 0, 1e9)).Order);
    }

    /// <summary>An order that no van can carry, with a <c>meta</c> that cannot be compressed much.</summary>
    private static string Heavy(string id, Rng rng)
    {
        var note = Convert.ToBase64String([.. Enumerable.Range(0, 3000).Select(_ => (byte)rng.Next(256))]);
        return Order(id, $"'load':[99],'delivery':{Stop(1)},'meta':{{'note':'{note}'}}");
    }

    private static string[] TextsOf(TestLease lease) =>
        [.. lease.Published.Select(message => Encoding.UTF8.GetString(message.Json.Span))];

    private async Task<PlanIndex> IndexAsync() => (await Database.StringGetAsync(Keys.Plan)).Read<PlanIndex>();
}
