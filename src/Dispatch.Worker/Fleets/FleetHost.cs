using System.Threading.Channels;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Messaging;

namespace Dispatch.Worker.Fleets;

/// <summary>
/// Runs one fleet under one lease. A single loop owns the fleet: the events that are waiting become one batch,
/// questions are answered between batches, and any time left goes to the search.
/// </summary>
/// <remarks>
/// No event is lost or applied twice, wherever the worker dies, because each batch takes these steps in this order:
/// <list type="number">
/// <item>Apply it to the copy in memory, which drops the events whose ids it has seen.</item>
/// <item>Store the events, the plan and the outgoing messages in one atomic write.</item>
/// <item>Publish the messages. If the worker dies first, the next one finds them in the store.</item>
/// <item>Acknowledge the deliveries. Until then, the broker would give them to the next worker.</item>
/// </list>
/// The first is in <see cref="HeldFleet.ApplyAsync"/>, the next two in <see cref="DurableFleet.StoreAndPublishAsync"/>
/// and the last in <see cref="ApplyWaitingEventsAsync"/>. The fleet is claimed only with a delivery in hand, which
/// proves the lease, and never by the search or a timer.
/// </remarks>
internal sealed class FleetHost
{
    /// <summary>Under a steady flow of events each write replaces the outbox, so only a lull costs another.</summary>
    private static readonly TimeSpan QuietBeforeClearingOutbox = TimeSpan.FromSeconds(1);

    /// <summary>How long the host of a fleet with no plan, such as a removed one, stays in memory.</summary>
    private static readonly TimeSpan IdleLifeWithoutPlan = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan ShortestSleep = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMinutes(1);

    private readonly Channel<FleetCommand> inbox = Channel.CreateUnbounded<FleetCommand>();
    private readonly TimeProvider clock;
    private readonly TimeSpan idleLife;
    private readonly Func<FleetHost, bool> tryRelease;

    /// <summary>Cancelled when the lease is lost or the worker stops.</summary>
    private readonly CancellationToken stop;

    // Only the loop changes these.
    private readonly FleetHolder holder;
    private readonly BatchProcessor batches;
    private Task nextArrival = Task.CompletedTask;
    private long idleSince;
    private bool maySearch = true;

    /// <summary>
    /// Starts the loop. When it would end, it calls <paramref name="tryRelease"/>, which is false if work has come.
    /// </summary>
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
        this.tryRelease = tryRelease;
        clock = services.Clock;
        idleLife = services.IdleLife;
        idleSince = clock.GetTimestamp();

        var stopSource = CancellationTokenSource.CreateLinkedTokenSource(workerStop, lease.Lost);
        stop = stopSource.Token;
        holder = new FleetHolder(name, lease, services, stop);
        batches = new BatchProcessor(name, holder, lease, services, stop);

        // The loop outlives the delivery that started it, and must not carry on its trace.
        using (ExecutionContext.SuppressFlow())
            Running = Task.Run(RunThenDisposeAsync, CancellationToken.None);

        async Task RunThenDisposeAsync()
        {
            using (stopSource)
                await RunAsync();
        }
    }

    public string Name { get; }

    public ILease Lease { get; }

    /// <summary>Ends when the loop does.</summary>
    public Task Running { get; }

    public bool HasWork => inbox.Reader.Count > 0;

    public Plan? Plan => holder.Held?.Fleet.Plan;

    private double? CatchUpAt => maySearch ? holder.Held?.CatchUpAt : null;

    private bool IsCatchUpDue => CatchUpAt <= clock.UnixSeconds();

    private bool IsSearchWanted => maySearch && holder.Held?.Search.IsWanted == true;

    private bool HasOutbox => holder.Held?.Durable.HasOutbox == true;

    public void Post(FleetCommand command)
    {
        if (!inbox.Writer.TryWrite(command))
            command.Abandon();
    }

    private async Task RunAsync()
    {
        FleetCommand? command = null;
        try
        {
            while (!stop.IsCancellationRequested)
            {
                if (nextArrival.IsCompleted)
                    nextArrival = inbox.Reader.WaitToReadAsync(stop).AsTask();

                if (inbox.Reader.TryRead(out command))
                    await ExecuteAsync(command);
                else if (IsCatchUpDue)
                    await holder.RunIfHeldAsync(fleet => fleet.CatchUpAsync());
                else if (IsSearchWanted)
                    await holder.RunIfHeldAsync(fleet => fleet.SearchAsync(nextArrival, () => HasWork));
                else if (HasOutbox)
                    await ClearOutboxIfQuietAsync();
                else if (CatchUpAt is { } time)
                    await SleepUntilAsync(time);
                else if (await WaitOutIdleLifeAsync() && tryRelease(this))
                    return;
            }
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            // The lease is lost, or the worker is stopping.
        }

        Close(interrupted: command);
    }

    private async Task ExecuteAsync(FleetCommand command)
    {
        switch (command)
        {
            case ApplyEvents first:
                await ApplyWaitingEventsAsync(first);
                break;
            case AnswerQuestion question:
                question.Complete(await AnswerAsync(question));
                break;
            case TakeUpFleet takeUp:
                await holder.RunAsync(() => holder.GetOrClaimAsync(republishPlan: true), retryIfTaken: true);
                takeUp.Complete(true);
                break;
            case StopSearching stopSearching:
                await StopSearchingAsync();
                stopSearching.Complete(true);
                break;
        }

        idleSince = clock.GetTimestamp();
    }

    /// <summary>Applies a delivery and all those directly behind it as one batch.</summary>
    private async Task ApplyWaitingEventsAsync(ApplyEvents first)
    {
        var deliveries = TakeDeliveriesFrom(first);
        IncomingEvent[] events = [.. deliveries.SelectMany(delivery => delivery.Events)];
        var trace = deliveries.FindLast(delivery => delivery.Trace is not null)?.Trace;

        // Apply, store and publish.
        var outcomes = await batches.ProcessAsync(events, trace);

        // Acknowledge: each delivery's consumer waits for this, and answers the broker when it returns.
        var start = 0;
        foreach (var delivery in deliveries)
        {
            var end = start + delivery.Events.Length;
            delivery.Complete(outcomes[start..end]);
            start = end;
        }
    }

    private List<ApplyEvents> TakeDeliveriesFrom(ApplyEvents first)
    {
        List<ApplyEvents> deliveries = [first];
        while (inbox.Reader.TryPeek(out var next) && next is ApplyEvents delivery && inbox.Reader.TryRead(out _))
            deliveries.Add(delivery);
        return deliveries;
    }

    /// <summary>Null if this worker does not hold the fleet and may not claim it.</summary>
    private async Task<Reply?> AnswerAsync(AnswerQuestion command)
    {
        Reply? reply = null;
        var fault = await holder.RunAsync(AskFleetAsync, retryIfTaken: command.MayClaim);
        return fault is null ? reply : Reply.Refusing(fault);

        async Task AskFleetAsync()
        {
            var fleet = command.MayClaim ? await holder.GetOrClaimAsync() : await holder.GetIfCurrentAsync();
            if (fleet is not null)
                reply = await fleet.AnswerAsync(command.Question, command.Argument);
        }
    }

    private async Task StopSearchingAsync()
    {
        maySearch = false;
        await holder.RunIfHeldAsync(fleet => fleet.Search.EndRoundAsync(flushTrails: true));
        if (HasOutbox)
            await ClearOutboxAsync();
    }

    private async Task ClearOutboxIfQuietAsync()
    {
        await SleepAsync(QuietBeforeClearingOutbox);
        if (!nextArrival.IsCompleted)
            await ClearOutboxAsync();
    }

    private Task ClearOutboxAsync() => holder.RunIfHeldAsync(fleet => fleet.Durable.ClearOutboxAsync());

    /// <summary>Sleeps towards a time on the wall clock, in bounded steps since that clock can be set.</summary>
    private Task SleepUntilAsync(double time)
    {
        var seconds = Math.Clamp(time - clock.UnixSeconds(), ShortestSleep.TotalSeconds, LongestSleep.TotalSeconds);
        return SleepAsync(TimeSpan.FromSeconds(seconds));
    }

    /// <summary>True if the fleet has been idle for long enough to leave memory. If not, sleeps until then.</summary>
    private async Task<bool> WaitOutIdleLifeAsync()
    {
        var life = Plan is null ? IdleLifeWithoutPlan : idleLife;
        var remaining = life - clock.GetElapsedTime(idleSince);
        if (remaining <= TimeSpan.Zero)
            return true;

        await SleepAsync(remaining);
        return false;
    }

    /// <summary>Ends early when a command arrives or the host stops.</summary>
    private async Task SleepAsync(TimeSpan time) =>
        await nextArrival.WaitAsync(time, clock, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Lets go of the fleet, and of every command that will now never be carried out.</summary>
    private void Close(FleetCommand? interrupted)
    {
        holder.Drop();
        inbox.Writer.Complete();

        interrupted?.Abandon();
        while (inbox.Reader.TryRead(out var command))
            command.Abandon();

        tryRelease(this);
    }
}
