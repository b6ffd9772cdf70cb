using System.Diagnostics;
using System.Threading.Channels;
using Dispatch.Contracts;
using Dispatch.Live;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>
/// Runs one fleet under one lease. A single loop owns it: whatever events are waiting become one batch, questions are answered between
/// batches, and any time left goes to the search. The fleet is claimed only with a delivery in hand, never by the search or a timer.
/// </summary>
internal sealed partial class FleetHost
{
    private static readonly TimeSpan BeforeSettling = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMinutes(1);
    private readonly Channel<Work> inbox = Channel.CreateUnbounded<Work>();
    private readonly FleetServices services;
    private readonly Stopwatch idle = Stopwatch.StartNew();
    private CancellationToken stop;
    private HeldFleet? held;
    private Task arrival = Task.CompletedTask;
    private bool maySearch = true;

    public FleetHost(
        string name,
        ILease lease,
        FleetServices services,
        Func<FleetHost, bool> tryRelease,
        CancellationToken workerStop
    )
    {
        Name = name;
        Lease = lease;
        this.services = services;
        // The loop outlives the delivery that started it, and must not carry on its trace.
        using (ExecutionContext.SuppressFlow())
            Running = Task.Run(() => RunAsync(tryRelease, workerStop), CancellationToken.None);
    }

    public string Name { get; }

    public ILease Lease { get; }

    public Task Running { get; }

    public bool HasWork => inbox.Reader.Count > 0;

    public Plan? Plan => held?.Fleet.Plan;

    public void Post(Work work)
    {
        if (!inbox.Writer.TryWrite(work))
            Abandon(work);
    }

    /// <summary>Events are still applied.</summary>
    public Task StopSearchingAsync()
    {
        var resting = new Resting();
        Post(resting);
        return resting.Done;
    }

    /// <summary>A delivery is left unfinished and so unacknowledged, and the broker keeps it.</summary>
    private static void Abandon(Work? work)
    {
        (work as Resting)?.Finish(false);
        if (work is Asking { MayClaim: false } asking)
            asking.Finish(null);
    }

    private async Task RunAsync(Func<FleetHost, bool> tryRelease, CancellationToken workerStop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(workerStop, Lease.Lost);
        stop = ending.Token;
        Work? work = null;
        try
        {
            while (!stop.IsCancellationRequested)
            {
                if (arrival.IsCompleted)
                    arrival = inbox.Reader.WaitToReadAsync(stop).AsTask();
                if (inbox.Reader.TryRead(out work))
                    await DoAsync(work);
                else if (maySearch && held?.WakeAt <= HeldFleet.WallClock)
                    await GuardAsync(held.CatchUpAsync);
                else if (maySearch && held?.Search.IsWanted == true)
                    await GuardAsync(() => held.SearchAsync(arrival, () => HasWork));
                else if (await IdleAsync() && tryRelease(this))
                    return;
            }
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            // The lease is lost, or the worker is stopping.
        }
        held = null;
        inbox.Writer.Complete();
        do Abandon(work);
        while (inbox.Reader.TryRead(out work));
        tryRelease(this);
    }

    /// <summary>Sleeps until there is something to do. True once the fleet may leave memory.</summary>
    private async Task<bool> IdleAsync()
    {
        var wakeAt = maySearch ? held?.WakeAt : null;
        var mustSettle = held?.Durable.HasOutbox == true;
        var left =
            mustSettle ? BeforeSettling
            : wakeAt is { } time
                ? TimeSpan.FromSeconds(Math.Clamp(time - HeldFleet.WallClock, 0.001, LongestSleep.TotalSeconds))
            : (Plan is null ? BeforeSettling : services.IdleLife) - idle.Elapsed;
        if (left <= TimeSpan.Zero)
            return true;
        await arrival.WaitAsync(left, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (mustSettle && !arrival.IsCompleted)
            await GuardAsync(held!.Durable.SettleAsync);
        return false;
    }

    private async Task DoAsync(Work work)
    {
        switch (work)
        {
            case Delivery first:
                List<Delivery> deliveries = [first];
                while (inbox.Reader.TryPeek(out var next) && next is Delivery delivery && inbox.Reader.TryRead(out _))
                    deliveries.Add(delivery);
                await ApplyAsync(deliveries);
                break;
            case Asking asking:
                Reply? reply = null;
                var fault = await GuardAsync(
                    async () =>
                    {
                        if (await HoldAsync(asking.MayClaim) is { } fleet)
                            reply = await fleet.AnswerAsync(asking.Question, asking.Argument);
                    },
                    retryIfTaken: asking.MayClaim
                );
                asking.Finish(fault is null ? reply : Reply.Refusing(fault));
                break;
            case Waking waking:
                await GuardAsync(() => HoldAsync(mayClaim: true, announce: true), retryIfTaken: true);
                waking.Finish(true);
                break;
            case Resting resting:
                maySearch = false;
                if (held is not null)
                    await GuardAsync(() => held.Search.CutShortAsync(flushTrails: true));
                if (held?.Durable.HasOutbox == true)
                    await GuardAsync(held.Durable.SettleAsync);
                resting.Finish(true);
                break;
        }
        idle.Restart();
    }

    /// <summary>After a fault the copy in memory may be half changed, so it is dropped. So is one that another worker has claimed, which is no fault.</summary>
    private async Task<Exception?> GuardAsync(Func<Task> step, bool retryIfTaken = false)
    {
        while (true)
        {
            try
            {
                await step();
                return null;
            }
            catch (FleetTakenException)
            {
                LogTaken(services.Log, Name);
                held = null;
                if (!retryIfTaken)
                    return null;
            }
            catch (Exception error) when (!stop.IsCancellationRequested && !Lease.Lost.IsCancellationRequested)
            {
                LogFault(services.Log, error, Name);
                held = null;
                return error;
            }
        }
    }

    /// <summary>The fleet as it is now stored.</summary>
    private async Task<HeldFleet?> HoldAsync(bool mayClaim, bool announce = false)
    {
        if (held is not null && !await held.Durable.IsCurrentAsync())
            held = null;
        return held ??= mayClaim
            ? new HeldFleet(await DurableFleet.ClaimAsync(Name, Lease, services, announce, stop), services, stop)
            : null;
    }

    private async Task ApplyAsync(List<Delivery> deliveries)
    {
        IncomingEvent[] events = [.. deliveries.SelectMany(delivery => delivery.Events)];
        var trace = deliveries.FindLast(delivery => delivery.Trace is not null)?.Trace;
        List<EventOutcome> outcomes = [];
        while (outcomes.Count < events.Length)
        {
            // A removal ends its batch, so that the store sees the fleet gone and forgets its history.
            var removal = Array.FindIndex(events, outcomes.Count, incoming => incoming.Event is FleetRemoved);
            outcomes.AddRange(
                await ApplyOrSplitAsync(events[outcomes.Count..(removal < 0 ? events.Length : removal + 1)], trace)
            );
        }
        outcomes.ForEach(Report);
        var first = 0;
        foreach (var delivery in deliveries)
            delivery.Finish([.. outcomes[first..(first += delivery.Events.Length)]]);
    }

    /// <summary>If a batch makes the fleet throw, halves it until the event at fault is alone, and parks only that.</summary>
    private async Task<EventOutcome[]> ApplyOrSplitAsync(IncomingEvent[] batch, string? trace)
    {
        var outcomes = Array.Empty<EventOutcome>();
        var wasOpened = false;
        var fault = await GuardAsync(
            async () =>
            {
                var fleet = held ?? (await HoldAsync(mayClaim: true))!;
                wasOpened = true;
                outcomes = await fleet.Durable.HasRoomAsync()
                    ? await fleet.ApplyAsync(batch, trace)
                    : await RefuseAsync(batch, services.Limits.TooManyFleets, trace);
            },
            retryIfTaken: true
        );
        if (fault is null)
            return outcomes;
        if (wasOpened && batch.Length > 1)
            return
            [
                .. await ApplyOrSplitAsync(batch[..(batch.Length / 2)], trace),
                .. await ApplyOrSplitAsync(batch[(batch.Length / 2)..], trace),
            ];
        // Left in the queue, the events of a fleet that cannot be opened would soon hold up every other fleet in it.
        await GuardAsync(() =>
            StoreRetry.RunAsync(() => services.Parked.AddAsync(Name, batch, fault), Name, services, stop)
        );
        var cause = wasOpened ? "the worker failed on this event" : "the fleet's stored state cannot be opened";
        return await RefuseAsync(
            batch,
            new Refusal(
                RejectionCode.Internal,
                [new InputError("", $"{cause}; the event is parked at /v1/fleets/{Name}/parked")]
            ),
            trace
        );
    }

    /// <summary>The fleet never saw these events, so their ids are not used up.</summary>
    private async Task<EventOutcome[]> RefuseAsync(IncomingEvent[] batch, Refusal refusal, string? trace)
    {
        EventRejected[] rejected =
        [
            .. batch.Select(incoming =>
                incoming.Event is null
                    ? new EventRejected(Name, incoming.Id, RejectionCode.Malformed, incoming.Errors)
                    : new EventRejected(Name, incoming.Id, refusal.Code, refusal.Errors)
            ),
        ];
        await Lease.PublishAsync([.. rejected.Select(Outgoing.Of)], trace);
        return
        [
            .. rejected.Select(message => new EventOutcome(
                Name,
                message.Id,
                Outcome.Rejected,
                message.Code,
                message.Errors
            )),
        ];
    }

    private void Report(EventOutcome outcome)
    {
        services.Metrics.Count(outcome.Outcome, outcome.Code);
        if (outcome.Errors is null && !services.Log.IsEnabled(LogLevel.Debug))
            return;
        var id = Names.Printable(outcome.Id ?? "");
        var name = Names.Of(outcome.Outcome);
        if (outcome.Errors is [var error, ..])
            LogRejected(services.Log, Name, id, error.ToString());
        else
            LogApplied(services.Log, Name, id, name, outcome.Version);
    }

    [LoggerMessage(20, LogLevel.Error, "Fleet {Fleet} failed, and goes back to what it last stored")]
    private static partial void LogFault(ILogger log, Exception error, string fleet);

    [LoggerMessage(21, LogLevel.Warning, "Fleet {Fleet} rejected event '{Event}': {Error}")]
    private static partial void LogRejected(ILogger log, string fleet, string @event, string error);

    [LoggerMessage(22, LogLevel.Debug, "Fleet {Fleet} took event '{Event}' as {Outcome}, in plan {Version}")]
    private static partial void LogApplied(ILogger log, string fleet, string @event, string outcome, long version);

    [LoggerMessage(
        23,
        LogLevel.Information,
        "Fleet {Fleet} was written by another worker, so this one's write was refused"
    )]
    private static partial void LogTaken(ILogger log, string fleet);
}
