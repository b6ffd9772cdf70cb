using System.Text;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Roads.Osrm;
using Dispatch.Tests.Support;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Fleets;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Store;
using Dispatch.Worker.Telemetry;
using Microsoft.Extensions.Logging.Abstractions;
using StackExchange.Redis;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker.Fleets;

/// <summary>The fleet <c>f</c> on real Redis, under leases and clocks that the test controls.</summary>
[Collection(nameof(Servers))]
public sealed class FleetHostTests(Servers servers) : IAsyncLifetime, IDisposable
{
    private const int Database = 2;
    private const string CancelA = "{'type':'order.cancelled','order':'a'}";

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly WorkerMetrics metrics = new();
    private readonly List<FleetRegistry> workers = [];
    private ConnectionMultiplexer redis = null!;

    private FleetStore Store => new(new RedisKeyStore(redis), TimeSpan.FromDays(1));

    private ParkedEvents Parked => new(new RedisKeyStore(redis), TimeProvider.System);

    public async Task InitializeAsync()
    {
        redis = await ConnectionMultiplexer.ConnectAsync($"{servers.Redis},defaultDatabase={Database},allowAdmin=true");
        await redis.GetServers()[0].FlushDatabaseAsync(Database);
    }

    public async Task DisposeAsync()
    {
        foreach (var worker in workers)
            await worker.DisposeAsync();
        await redis.DisposeAsync();
    }

    public void Dispose() => metrics.Dispose();

    [Fact]
    public async Task What_was_stored_but_not_published_is_published_by_the_next_worker()
    {
        var first = StartWorker();
        var dying = new TestLease();
        await SendAsync(first, dying, SampleEvents.Plane, Van("v"), Delivery("a", 1), Delivery("b", 2));

        dying.LoseAt = message => message.Type == "order.closed";
        var sameVanAgain = "{'id':'twice'," + Van("v")[1..];
        var unacknowledged = SendAsync(first, dying, CancelA, sameVanAgain);
        await Waiting.UntilAsync("the loss", () => dying.Lost.IsCancellationRequested);

        var successor = new TestLease();
        await StartWorker().PostAsync("f", successor, new TakeUpFleet());

        Assert.Equal(["f.plan", "f.rejected", "f.order", "f.route"], successor.RoutingKeys().Take(4));
        Assert.False(unacknowledged.IsCompleted);
    }

    [Fact]
    public async Task A_worker_that_has_lost_the_fleet_without_knowing_it_writes_and_publishes_nothing()
    {
        var frozen = StartWorker();
        var stale = new TestLease();
        await SendAsync(frozen, stale, SampleEvents.Plane, Van("v"));

        var successor = StartWorker();
        await successor.PostAsync("f", new TestLease(), new TakeUpFleet());
        await successor.StopSearchingAsync();
        var head = await Store.HeadAsync("f");
        var published = stale.Published.Count;

        stale.IsLostUnnoticed = true;
        var unacknowledged = SendAsync(frozen, stale, Van("late"));
        await Waiting.UntilAsync("the loss", () => stale.Lost.IsCancellationRequested);

        Assert.Equal(head, await Store.HeadAsync("f"));
        Assert.Equal(published, stale.Published.Count);
        Assert.False(unacknowledged.IsCompleted);
    }

    [Fact]
    public async Task An_event_that_throws_is_parked_alone_and_keeps_its_id()
    {
        const string Poison = "{'type':'fleet.configured','id':'poison','travel':{'kind':'osrm'}}";
        var worker = StartWorker(roads: new BrokenRoads());
        var lease = new TestLease();
        string[] events = [Van("v"), Delivery("a", 1), Poison, Delivery("b", 2)];
        var onTheGlobe = Array.ConvertAll(events, json => json.Replace("'x'", "'lat'").Replace("'y'", "'lon'"));

        var outcomes = await SendAsync(worker, lease, onTheGlobe);
        var again = await SendAsync(worker, lease, Poison);

        Assert.Equal([null, null, RejectionCode.Internal, null], outcomes.Select(outcome => outcome.Code));
        Assert.Equal(RejectionCode.Internal, again[0].Code);
        var parked = Assert.Single(await Parked.ListAsync("f"));
        Assert.Equal("poison", parked.Event.Id);
        Assert.Equal("InvalidOperationException: a bug", parked.Error);
        Assert.Equal(3, (await Store.HeadAsync("f"))!.EventsApplied);
    }

    [Fact]
    public async Task An_idle_fleet_leaves_memory_and_comes_back_whatever_became_of_its_trails()
    {
        var worker = StartWorker(idleLife: TimeSpan.FromMilliseconds(1));
        var lease = new TestLease();
        await SendAsync(worker, lease, SampleEvents.Plane, Van("v"), Delivery("a", 1), Delivery("b", 2));

        byte[]?[] lostThenDamaged = [null, [1, 0, 0, 0, 255, 255, 255, 127, 3]];
        foreach (var (number, trails) in lostThenDamaged.Index())
        {
            await Waiting.UntilAsync("the fleet to leave", () => worker.Plans().Length == 0);
            await redis.GetDatabase().StringSetAsync(FleetStore.Key("f", "trails"), trails);
            await SendAsync(worker, lease, Delivery($"later-{number}", 3));
        }

        var plans = lease.Plans();
        Assert.Equal(Enumerable.Range(1, plans.Count), plans.Select(plan => (int)plan.Version));
        Assert.Equal(4, plans[^1].Routes![0].Stops.Length);
    }

    [Fact]
    public async Task A_fleet_stays_in_memory_for_its_idle_life_counted_from_its_last_event()
    {
        var clock = new TestClock();
        var idleLife = TimeSpan.FromMinutes(15);
        var worker = StartWorker(clock, idleLife);
        var lease = new TestLease();

        // The first second of each lull goes to waiting before the outbox is cleared.
        await SendAsync(worker, lease, SampleEvents.Plane, Van("v"));
        await clock.SitOutAsync(Second);
        Assert.Equal(idleLife - Second, await clock.NextWaitAsync());
        clock.Advance(idleLife - 2 * Second);

        await SendAsync(worker, lease, Van("w"));
        await clock.SitOutAsync(Second);
        Assert.Equal(idleLife - Second, await clock.NextWaitAsync());
        Assert.Single(worker.Plans());

        clock.Advance(idleLife - Second);
        await Waiting.UntilAsync("the fleet to leave", () => worker.Plans().Length == 0);
    }

    [Fact]
    public async Task The_outbox_is_cleared_after_a_quiet_second()
    {
        var clock = new TestClock();
        var worker = StartWorker(clock);

        await SendAsync(worker, new TestLease(), SampleEvents.Plane, Delivery("a", 1), CancelA);
        await clock.UntilWaitingForAsync(Second);
        Assert.Equal("order.closed", Assert.Single((await Store.LoadAsync("f")).Outbox!).Type);

        clock.Advance(Second);
        await clock.NextWaitAsync();
        Assert.Null((await Store.LoadAsync("f")).Outbox);
    }

    [Fact]
    public async Task A_fleet_on_the_wall_clock_wakes_for_its_wave_with_no_event()
    {
        var clock = new TestClock();
        var firstWave = clock.UnixSeconds() + 600;
        var secondWave = firstWave + 3600;
        var worker = StartWorker(clock, idleLife: Second);
        var lease = new TestLease();
        var settings = $"{{'type':'fleet.configured','travel':{{'kind':'plane'}},'waves':[{firstWave},{secondWave}]}}";
        await SendAsync(worker, lease, settings, Van("v"), Delivery("a", 1));

        // It looks at the clock once a minute, and stays in memory though its idle life is over.
        for (var minutes = 0; minutes < 9; minutes++)
            await clock.SitOutAsync(Minute);
        await clock.UntilWaitingForAsync(Minute);
        Assert.Equal(firstWave, lease.Plans()[^1].NextWave);

        clock.Advance(Minute + Second);
        await Waiting.UntilAsync("a plan for the second wave", () => lease.Plans()[^1].NextWave == secondWave);
    }

    [Fact]
    public async Task A_removed_fleet_leaves_no_orders_behind_even_if_it_comes_back_at_once()
    {
        var worker = StartWorker();
        var lease = new TestLease();
        await SendAsync(worker, lease, SampleEvents.Plane, Delivery("a", 1), Delivery("b", 1), CancelA);
        Assert.NotNull(await Store.ClosedOrderAsync("f", "a"));

        const string CancelB = "{'type':'order.cancelled','order':'b'}";
        await SendAsync(worker, lease, CancelB, "{'type':'fleet.removed'}", SampleEvents.Plane);

        Assert.Empty(redis.GetServers()[0].Keys(Database, "*closed*"));
        Assert.Empty(redis.GetServers()[0].Keys(Database, "*history"));
        Assert.Equal(["f"], await Store.FleetNamesAsync());
    }

    /// <summary>
    /// The fixture holds a worker's keys as Redis commands, taken just after a kill. It is never regenerated: a new
    /// format gets a new fixture.
    /// </summary>
    [Fact]
    public async Task Keys_stored_in_format_1_open_whole()
    {
        foreach (
            var line in File.ReadLines(Repository.PathOf("tests/Dispatch.Tests/Worker/Fleets/keys-format-1.jsonl"))
        )
        {
            var command = Json.Read<string[]>(Encoding.UTF8.GetBytes(line));
            await redis.GetDatabase().ExecuteAsync(command[0], [.. command[1..].Cast<object>()]);
        }
        var lease = new TestLease();

        var outcomes = await SendAsync(
            StartWorker(),
            lease,
            "{'type':'fleet.removed','id':'in-snapshot'}",
            "{'type':'fleet.removed','id':'in-log'}",
            Delivery("c", 3)
        );

        Assert.Equal(
            [(Outcome.Duplicate, 3L), (Outcome.Duplicate, 3L), (Outcome.Accepted, 4L)],
            outcomes.Select(outcome => (outcome.Outcome, outcome.Version))
        );
        Assert.Equal(["f.plan", "f.order", "f.order"], lease.RoutingKeys().Take(3));
        Assert.Equal(OrderOutcome.Cancelled, (await Store.ClosedOrderAsync("f", "a"))!.Outcome);
        Assert.Equal("parked", Assert.Single(await Parked.ListAsync("f")).Event.Id);
    }

    /// <summary>Delivers the events as one message. The task ends when the broker would be acknowledged.</summary>
    private static Task<EventOutcome[]> SendAsync(FleetRegistry worker, ILease lease, params string[] events)
    {
        var body = Encoding.UTF8.GetBytes(string.Join('\n', events.Select(json => Wire(json))));
        return worker.PostAsync("f", lease, new ApplyEvents([.. EventReader.ReadAll(body)], trace: null));
    }

    private FleetRegistry StartWorker(TimeProvider? clock = null, TimeSpan? idleLife = null, IRoadServer? roads = null)
    {
        clock ??= TimeProvider.System;
        var services = new FleetServices(
            Store,
            Parked,
            new BacklogStore(new RedisKeyStore(redis)),
            new SemaphoreSlim(1),
            new FleetOptions(HasRoadServer: roads is not null),
            new Limits(),
            idleLife ?? TimeSpan.FromHours(1),
            new Readiness(clock, NullLogger.Instance),
            metrics,
            clock,
            NullLogger.Instance
        )
        {
            RoadServer = roads,
            RoadPatience = new EndlessPatience(),
        };
        var worker = new FleetRegistry(services);
        workers.Add(worker);
        return worker;
    }

    private sealed class BrokenRoads : IRoadServer
    {
        public RoadLeg[,] Table(string profile, Place[] sources, Place[] destinations, double maxSnap) =>
            throw new InvalidOperationException("a bug");

        public string? Shape(string profile, Place from, Place to) => null;
    }
}
