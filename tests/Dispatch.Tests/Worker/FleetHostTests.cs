using System.Collections.Concurrent;
using System.Text;
using Dispatch.Live;
using Dispatch.Routing;
using Dispatch.Web;
using Dispatch.Worker;
using Microsoft.Extensions.Logging.Abstractions;
using StackExchange.Redis;
using static Dispatch.Tests.TestFleet;

namespace Dispatch.Tests;

/// <summary>Fleets on real Redis, under leases that the test can end at the worst moment.</summary>
[Collection(nameof(Servers))]
public sealed class FleetHostTests(Servers servers) : IAsyncLifetime
{
    private readonly List<(FleetRegistry Fleets, WorkerMetrics Metrics)> workers = [];
    private ConnectionMultiplexer redis = null!;

    private FleetStore Store => new(redis, TimeSpan.FromDays(1));

    public async Task InitializeAsync()
    {
        redis = await ConnectionMultiplexer.ConnectAsync(servers.Redis + ",defaultDatabase=2,allowAdmin=true");
        await redis.GetServers()[0].FlushDatabaseAsync(2);
    }

    public async Task DisposeAsync()
    {
        foreach (var (fleets, metrics) in workers)
        {
            await fleets.DisposeAsync();
            metrics.Dispose();
        }
        await redis.DisposeAsync();
    }

    [Fact]
    public async Task What_was_stored_but_not_published_is_published_by_the_next_worker()
    {
        var first = Worker();
        var dying = new TestLease();
        var heir = new TestLease();
        await SendAsync(first, dying, HttpTests.Plane, Van("v"), Delivery("a", 1), Delivery("b", 2));
        dying.LoseAt = message => message.Type == "order.closed";
        var unacknowledged = SendAsync(
            first,
            dying,
            "{'type':'order.cancelled','order':'a'}",
            "{'id':'twice'," + Van("v")[1..]
        );
        await Waiting.UntilAsync("the loss", () => dying.Lost.IsCancellationRequested);
        await Worker().Post("f", heir, new Waking()).Done;
        Assert.Equal(
            ["f.plan", "f.rejected", "f.order", "f.route"],
            heir.Heard.Take(4).Select(message => message.RoutingKey)
        );
        Assert.False(unacknowledged.IsCompleted);
    }

    [Fact]
    public async Task A_worker_that_has_lost_the_fleet_without_knowing_it_writes_and_publishes_nothing()
    {
        var thawed = Worker();
        var stale = new TestLease();
        var heir = Worker();
        await SendAsync(thawed, stale, HttpTests.Plane, Van("v"));
        await heir.Post("f", new TestLease(), new Waking()).Done;
        await heir.StopSearchingAsync();
        var head = await Store.HeadAsync("f");
        var heard = stale.Heard.Count;
        stale.IsLostUnnoticed = true;
        var unacknowledged = SendAsync(thawed, stale, Van("late"));
        await Waiting.UntilAsync("the loss", () => stale.Lost.IsCancellationRequested);
        Assert.Equal((head, heard, false), (await Store.HeadAsync("f"), stale.Heard.Count, unacknowledged.IsCompleted));
    }

    [Fact]
    public async Task An_event_that_throws_is_parked_alone_and_keeps_its_id()
    {
        const string Poison = "{'type':'fleet.configured','id':'poison','travel':{'kind':'osrm'}}";
        var worker = Worker(new BrokenRoads());
        var lease = new TestLease();
        string[] events = [Van("v"), Delivery("a", 1), Poison, Delivery("b", 2)];
        var outcomes = await SendAsync(
            worker,
            lease,
            [.. events.Select(json => json.Replace("'x'", "'lat'").Replace("'y'", "'lon'"))]
        );
        Assert.Equal([null, null, RejectionCode.Internal, null], outcomes.Select(outcome => outcome.Code));
        Assert.Equal(RejectionCode.Internal, (await SendAsync(worker, lease, Poison))[0].Code);
        var parked = Assert.Single(await new ParkedEvents(redis).ListAsync("f"));
        Assert.Equal(("poison", "InvalidOperationException: a bug"), (parked.Event.Id, parked.Error));
        Assert.Equal(3, (await Store.HeadAsync("f"))!.EventsApplied);
    }

    [Fact]
    public async Task An_idle_fleet_leaves_memory_and_comes_back_whatever_became_of_its_trails()
    {
        var worker = Worker(idleLife: TimeSpan.FromMilliseconds(1));
        var lease = new TestLease();
        await SendAsync(worker, lease, HttpTests.Plane, Van("v"), Delivery("a", 1), Delivery("b", 2));
        foreach (var (number, trails) in ((byte[]?[])[null, [1, 0, 0, 0, 255, 255, 255, 127, 3]]).Index())
        {
            await Waiting.UntilAsync("the fleet to leave", () => worker.Plans().Length == 0);
            await redis.GetDatabase().StringSetAsync(FleetStore.Key("f", "trails"), trails);
            await SendAsync(worker, lease, Delivery($"later-{number}", 3));
        }
        var plans = lease
            .Heard.Where(message => message.IsPlan)
            .Select(message => Json.Read<Plan>(message.Json.Span))
            .ToList();
        Assert.Equal(Enumerable.Range(1, plans.Count), plans.Select(plan => (int)plan.Version));
        Assert.Equal(4, plans[^1].Routes![0].Stops.Length);
    }

    [Fact]
    public async Task A_removed_fleet_leaves_no_orders_behind_even_if_it_comes_back_at_once()
    {
        var worker = Worker();
        var lease = new TestLease();
        await SendAsync(
            worker,
            lease,
            HttpTests.Plane,
            Delivery("a", 1),
            Delivery("b", 1),
            "{'type':'order.cancelled','order':'a'}"
        );
        Assert.NotNull(await Store.ClosedOrderAsync("f", "a"));
        await SendAsync(
            worker,
            lease,
            "{'type':'order.cancelled','order':'b'}",
            "{'type':'fleet.removed'}",
            HttpTests.Plane
        );
        Assert.Empty(redis.GetServers()[0].Keys(2, "*closed*").Concat(redis.GetServers()[0].Keys(2, "*history")));
        Assert.Equal(["f"], await Store.FleetNamesAsync());
    }

    /// <summary>The fixture holds a worker's keys as Redis commands, taken just after a kill. It is never regenerated: a new format gets a new fixture.</summary>
    [Fact]
    public async Task Keys_stored_in_format_1_open_whole()
    {
        foreach (
            var command in File.ReadLines(Repository.PathOf("tests/Dispatch.Tests/Worker/keys-format-1.jsonl"))
                .Select(line => Json.Read<string[]>(Encoding.UTF8.GetBytes(line)))
        )
            await redis.GetDatabase().ExecuteAsync(command[0], [.. command[1..].Cast<object>()]);
        var lease = new TestLease();
        var outcomes = await SendAsync(
            Worker(),
            lease,
            "{'type':'fleet.removed','id':'in-snapshot'}",
            "{'type':'fleet.removed','id':'in-log'}",
            Delivery("c", 3)
        );
        Assert.Equal(
            [(Outcome.Duplicate, 3L), (Outcome.Duplicate, 3L), (Outcome.Accepted, 4L)],
            outcomes.Select(outcome => (outcome.Outcome, outcome.Version))
        );
        Assert.Equal(["f.plan", "f.order", "f.order"], lease.Heard.Take(3).Select(message => message.RoutingKey));
        Assert.Equal(OrderOutcome.Cancelled, (await Store.ClosedOrderAsync("f", "a"))!.Outcome);
        Assert.Equal("parked", Assert.Single(await new ParkedEvents(redis).ListAsync("f")).Event.Id);
    }

    private static Task<EventOutcome[]> SendAsync(FleetRegistry worker, ILease lease, params string[] events) =>
        worker
            .Post(
                "f",
                lease,
                new Delivery(
                    [
                        .. EventReader.ReadAll(
                            Encoding.UTF8.GetBytes(string.Join('\n', events.Select(json => Wire(json))))
                        ),
                    ],
                    null
                )
            )
            .Done;

    private FleetRegistry Worker(IRoadServer? roads = null, TimeSpan? idleLife = null)
    {
        var metrics = new WorkerMetrics();
        workers.Add(
            (
                new FleetRegistry(
                    new FleetServices(
                        Store,
                        new ParkedEvents(redis),
                        new SemaphoreSlim(1),
                        new FleetOptions(RoadServer: roads),
                        new Limits(),
                        idleLife ?? TimeSpan.FromHours(1),
                        new Readiness(NullLogger.Instance),
                        metrics,
                        NullLogger.Instance
                    )
                ),
                metrics
            )
        );
        return workers[^1].Fleets;
    }

    private sealed class TestLease : CancellationTokenSource, ILease
    {
        public ConcurrentQueue<Outgoing> Heard { get; } = [];

        public Func<Outgoing, bool> LoseAt { get; set; } = _ => false;

        public bool IsLostUnnoticed { get; set; }

        public CancellationToken Lost => Token;

        public Task ConfirmAsync() => IsLostUnnoticed ? LoseAsync() : Task.CompletedTask;

        public async Task PublishAsync(IReadOnlyList<Outgoing> messages, string? trace)
        {
            if (messages.Any(LoseAt))
                await LoseAsync();
            foreach (var message in messages)
                Heard.Enqueue(message);
        }

        public Task ReplyAsync(string receipt, Reply reply) => Task.CompletedTask;

        private async Task LoseAsync()
        {
            await CancelAsync();
            Lost.ThrowIfCancellationRequested();
        }
    }

    private sealed class BrokenRoads : IRoadServer
    {
        public RoadLeg[,] Table(string profile, Place[] sources, Place[] destinations) =>
            throw new InvalidOperationException("a bug");

        public string? Shape(string profile, Place from, Place to) => null;
    }
}
