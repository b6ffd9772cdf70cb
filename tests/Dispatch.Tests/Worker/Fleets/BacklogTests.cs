using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Fleets;
using Dispatch.Worker.Messaging;
using Microsoft.Extensions.Time.Testing;

namespace Dispatch.Tests.Worker.Fleets;

/// <summary>The fleet <c>f</c> is stuck in its first repair while more of its events come.</summary>
[Collection(nameof(Servers))]
public sealed class BacklogTests(Servers servers) : FleetsOnRedis(servers)
{
    private static readonly Question EventsApplied = new("count", false, context => context.Fleet.Facts.EventsApplied);

    [Fact]
    public async Task Waiting_events_are_acknowledged_once_stored_and_their_senders_are_answered_later()
    {
        var worker = await StartStuckAsync();
        var (receipt, reply) = worker.Services.Receipts.Expect(CancellationToken.None);
        await StoreAsync(worker.Deliver([.. Relay(0, 4500), "{'type':'unheard-of','id':'bad'}"], receipt: receipt));
        var answer = worker.Fleets.PostAsync("f", worker.Lease, new AnswerQuestion(EventsApplied, [], mayClaim: true));

        Assert.Equal([("f", 4503)], worker.Fleets.Backlogs());
        Assert.False(reply.IsCompleted);
        worker.Roads.Release();

        var outcomes = Json.Read<EventOutcome[]>((await Ended(reply)).Unwrap());
        Assert.Equal(4500, outcomes.Count(outcome => outcome.Outcome == Outcome.Accepted));
        Assert.Equal(("bad", RejectionCode.Malformed), (outcomes[^1].Id, outcomes[^1].Code));
        Assert.Equal("4502"u8.ToArray(), (await Ended(answer))!.Body);
        Assert.Equal([2, 2002, 4002, 4502], worker.Lease.Plans().Select(plan => plan.EventsApplied).Distinct());
        await UntilWorkedOffAsync();
        Assert.Empty(worker.Fleets.Backlogs());
    }

    [Fact]
    public async Task Each_worker_that_dies_with_a_backlog_leaves_the_next_exactly_the_rest()
    {
        var first = await StartStuckAsync();
        await StoreAsync(first.Deliver(Relay(0, 4001)));
        await first.Lease.CancelAsync();

        // This one dies between storing its first batch and publishing it.
        var second = StartFree();
        second.Lease.LoseAt = _ => true;
        _ = second.Fleets.PostAsync("f", second.Lease, new TakeUpFleet());
        await Waiting.UntilAsync("the loss", () => second.Lease.Lost.IsCancellationRequested);
        Assert.Equal((2000, 2003), (await EventsAppliedAsync(), await Backlogs.CountAsync("f")));

        var outcomes = await Ended(StartFree().Deliver(Relay(4001, 4002)).Done);

        Assert.Equal(Outcome.Accepted, Assert.Single(outcomes).Outcome);
        Assert.Equal(4004, await EventsAppliedAsync());
        AssertNothingRejected();
    }

    [Fact]
    public async Task An_older_copy_of_the_store_does_not_bring_back_waiting_events_that_were_applied_since()
    {
        var worker = await StartStuckAsync();
        await StoreAsync(worker.Deliver(Relay(0, 3)));
        var database = Redis.GetDatabase();
        var keys = Redis.GetServers()[0].Keys(database.Database);
        var backup = keys.Select(key => (Key: key, Dump: database.KeyDump(key)!)).ToList();
        await StoreAsync(worker.Deliver(Relay(3, 6)));
        worker.Roads.Release();
        await UntilWorkedOffAsync();

        await EmptyAsync();
        backup.ForEach(stored => database.KeyRestore(stored.Key, stored.Dump));
        await Ended(worker.Deliver(Relay(6, 8)).Done);

        Assert.Equal((10, 0), (await EventsAppliedAsync(), await Backlogs.CountAsync("f")));
        AssertNothingRejected();
    }

    [Fact]
    public async Task A_store_that_is_emptied_loses_only_the_events_that_were_waiting_in_it()
    {
        var worker = await StartStuckAsync();
        await StoreAsync(worker.Deliver(Relay(0, 4)));

        await EmptyAsync();
        await StoreAsync(worker.Deliver(Relay(4, 6)));
        worker.Roads.Release();

        // The batch that was being applied is kept, as are the events that came afterwards.
        await UntilWorkedOffAsync();
        Assert.Equal(4, await EventsAppliedAsync());
        AssertNothingRejected();
    }

    [Fact]
    public async Task A_fleet_that_is_stuck_for_longer_than_its_idle_life_still_works_off_its_backlog()
    {
        var clock = new FakeTimeProvider();
        var worker = StartWorker(clock);
        worker.Deliver(HeldRoads.Opening);
        await worker.Roads.UntilAskedAsync();
        await StoreAsync(worker.Deliver(Relay(0, 4)));

        clock.Advance(2 * worker.Services.IdleLife);
        worker.Roads.Release();
        await UntilWorkedOffAsync();
        await Ended(worker.Deliver(Relay(4, 6)).Done);
        Assert.Equal(8, await EventsAppliedAsync());
        AssertNothingRejected();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_frozen_worker_adds_nothing_to_the_backlog_when_it_thaws(bool hadBacklog)
    {
        var frozen = await StartStuckAsync();
        if (hadBacklog)
            await StoreAsync(frozen.Deliver(Relay(0, 2)));
        var unacknowledged = frozen.Deliver(Relay(2, 4));

        var successor = StartFree();
        await Ended(successor.Deliver(hadBacklog ? Relay(2, 4) : [.. HeldRoads.Opening, .. Relay(0, 4)]).Done);
        frozen.Lease.IsLostUnnoticed = true;
        unacknowledged.GiveWay();
        await Waiting.UntilAsync("the loss", () => frozen.Lease.Lost.IsCancellationRequested);

        await Ended(successor.Deliver(Relay(4, 6)).Done);
        Assert.Equal((8, 0), (await EventsAppliedAsync(), await Backlogs.CountAsync("f")));
        Assert.False(unacknowledged.Done.IsCompleted);
        AssertNothingRejected();
    }

    [Fact]
    public async Task A_worker_whose_queue_has_passed_on_leaves_the_backlog_to_its_successor()
    {
        var old = await StartStuckAsync();
        await StoreAsync(old.Deliver(Relay(0, 4)));
        var successor = StartWorker();
        var takenUp = successor.Fleets.PostAsync("f", successor.Lease, new TakeUpFleet());
        await successor.Roads.UntilAskedAsync();

        // Its channel is still open, and the step that it had begun is the first to be stored.
        old.Roads.Release();
        await Waiting.UntilAsync("the old worker to stand down", () => !old.Fleets.Backlogs().Any());
        Assert.Equal(2, await EventsAppliedAsync());

        successor.Roads.Release();
        await Ended(takenUp);
        Assert.Equal(6, await EventsAppliedAsync());
        AssertNothingRejected();
    }

    [Fact]
    public async Task A_queue_that_comes_back_under_the_same_lease_brings_the_backlog_that_it_got_meanwhile()
    {
        var worker = StartFree();
        await Ended(worker.Deliver([SampleEvents.Plane]).Done);

        // The other worker stores events, and dies before it has written the fleet.
        var other = StartWorker();
        var waiting = new WaitingEvents("f", other.Lease, other.Services, CancellationToken.None);
        var delivery = new ApplyEvents([Incoming(TestFleet.Van("w"))], trace: null);
        waiting.Add(delivery);
        await StoreAsync(delivery);

        var outcomes = await Ended(worker.Deliver(["{'type':'vehicle.removed','vehicle':'w'}"]).Done);

        Assert.Equal(Outcome.Accepted, Assert.Single(outcomes).Outcome);
    }

    [Fact]
    public async Task Events_behind_a_removal_outlive_the_fleet_and_begin_a_new_one()
    {
        var first = await StartStuckAsync();
        await StoreAsync(first.Deliver(["{'type':'fleet.removed'}", SampleEvents.Plane, TestFleet.Van("v")]));
        await first.Lease.CancelAsync();

        var second = StartFree();
        second.Lease.LoseAt = _ => true;
        _ = second.Fleets.PostAsync("f", second.Lease, new TakeUpFleet());
        await Waiting.UntilAsync("the loss", () => second.Lease.Lost.IsCancellationRequested);
        Assert.False((await second.Services.Store.HeadAsync("f"))!.Exists);
        Assert.Equal(["f"], await Backlogs.FleetNamesAsync());

        var third = StartFree();
        await Ended(third.Fleets.PostAsync("f", third.Lease, new TakeUpFleet()));
        Assert.Equal(["f"], await third.Services.Store.FleetNamesAsync());
        await UntilWorkedOffAsync();
        AssertNothingRejected();
    }

    [Fact]
    public async Task An_event_in_the_backlog_that_throws_is_parked_once_and_the_rest_go_through()
    {
        var worker = await StartStuckAsync(new HeldRoads { Fault = new InvalidOperationException("a bug") });
        await StoreAsync(worker.Deliver([SampleEvents.Plane, TestFleet.Van("a"), TestFleet.Van("b")]));

        worker.Roads.Release();

        await UntilWorkedOffAsync();
        var parked = Assert.Single(await worker.Services.Parked.ListAsync("f"));
        Assert.Contains("vehicle.added", Json.ToText(parked.Event));
        Assert.Equal(4, await EventsAppliedAsync());
    }

    [Fact]
    public async Task A_full_backlog_leaves_further_events_with_the_broker_and_says_so()
    {
        var worker = await StartStuckAsync(limits: new Limits { BacklogEvents = 4 });
        var fitting = worker.Deliver(Relay(0, 2));
        var beyond = worker.Deliver(Relay(2, 4));

        beyond.GiveWay();

        await Ended(fitting.Done);
        await Waiting.UntilAsync("the warning", () => worker.Log.Contains("Fleet f has a backlog of 4 events"));
        Assert.False(beyond.Done.IsCompleted);
        worker.Roads.Release();
        await Waiting.UntilAsync("all events", async () => await EventsAppliedAsync() == 6);
        await Ended(beyond.Done);
        AssertNothingRejected();
    }

    [Fact]
    public async Task A_delivery_whose_step_is_stored_gives_way_while_the_broker_takes_no_message()
    {
        var worker = StartFree();
        var lease = new BlockedLease();
        var stored = worker.Deliver(HeldRoads.Opening, lease: lease);
        await Waiting.UntilAsync("the step", async () => await EventsAppliedAsync() == 2);

        await StoreAsync(worker.Deliver(Relay(0, 2), lease: lease));

        await Ended(stored.Done);
        Assert.Equal(2, await Backlogs.CountAsync("f"));
        lease.Unblocked.SetResult();
        await UntilWorkedOffAsync();
        Assert.Equal(4, await EventsAppliedAsync());
    }

    private static IncomingEvent Incoming(string json) => EventReader.ReadAll(TestWorker.Body("f", [json]))[0];

    private static async Task StoreAsync(ApplyEvents delivery)
    {
        delivery.GiveWay();
        Assert.Empty(await Ended(delivery.Done));
    }

    private async Task<TestWorker> StartStuckAsync(HeldRoads? roads = null, Limits? limits = null)
    {
        var worker = StartWorker(roads: roads, limits: limits);
        worker.Deliver(HeldRoads.Opening);
        await worker.Roads.UntilAskedAsync();
        return worker;
    }

    private TestWorker StartFree()
    {
        var worker = StartWorker();
        worker.Roads.Release();
        return worker;
    }

    private async Task UntilWorkedOffAsync()
    {
        await Waiting.UntilAsync("the backlog to end", async () => await Backlogs.FleetNamesAsync() is []);
        Assert.Equal(0, await Backlogs.CountAsync("f"));
    }

    private sealed class BlockedLease : ILease
    {
        public TaskCompletionSource Unblocked { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public CancellationToken Lost => CancellationToken.None;

        public Task ConfirmAsync() => Task.CompletedTask;

        public Task PublishAsync(IReadOnlyList<OutgoingMessage> messages, string? trace, bool compress) =>
            Unblocked.Task;

        public Task ReplyAsync(string receipt, Reply reply) => Task.CompletedTask;
    }
}
