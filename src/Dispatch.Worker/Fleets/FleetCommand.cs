using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Messaging;

namespace Dispatch.Worker.Fleets;

/// <summary>Something in a fleet's inbox, which its <see cref="FleetHost"/> carries out in order.</summary>
internal abstract class FleetCommand
{
    /// <summary>
    /// The host has ended first. A command that came from the broker then stays incomplete, so that its delivery is
    /// not acknowledged and the broker keeps it.
    /// </summary>
    public virtual void Abandon() { }

    /// <summary>The fleet cannot carry it out just now. Events are never refused.</summary>
    public virtual void Refuse(string reason) { }
}

/// <summary>A command whose sender waits for its result.</summary>
internal abstract class FleetCommand<T> : FleetCommand
{
    private readonly TaskCompletionSource<T> result = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task<T> Done => result.Task;

    /// <summary>False if it was complete already.</summary>
    public bool Complete(T value) => result.TrySetResult(value);
}

/// <summary>
/// The events of one delivery. Done with their outcomes when they are stored and their plan is published. If it gives
/// way, it is done with none as soon as they are stored, and the fleet answers the sender later.
/// </summary>
internal sealed class ApplyEvents(IncomingEvent[] events, string? trace) : FleetCommand<EventOutcome[]>
{
    public IncomingEvent[] Events => events;

    /// <summary>The W3C trace context, which the published messages carry on.</summary>
    public string? Trace => trace;

    /// <summary>In Unix milliseconds.</summary>
    public long? SentAt { get; init; }

    /// <summary>Under which the sender waits for the outcomes.</summary>
    public string? Receipt { get; init; }

    /// <summary>Set when it is posted.</summary>
    public Action? OnGiveWay { get; set; }

    public bool IsAskedToGiveWay { get; private set; }

    /// <summary>Asks that the delivery be acknowledged without waiting for the fleet.</summary>
    public void GiveWay()
    {
        IsAskedToGiveWay = true;
        if (!Done.IsCompleted)
            OnGiveWay?.Invoke();
    }

    public void CompleteAsStored() => Complete([]);
}

/// <summary>Done with the reply, or with null if the fleet is not held and may not be claimed.</summary>
internal sealed class AnswerQuestion(Question question, byte[] argument, bool mayClaim) : FleetCommand<Reply?>
{
    public Question Question => question;

    public byte[] Argument => argument;

    /// <summary>Only a question that came through the broker may claim the fleet.</summary>
    public bool MayClaim => mayClaim;

    public override void Abandon()
    {
        if (!MayClaim)
            Complete(null);
    }

    public override void Refuse(string reason) =>
        Complete(Reply.Refusing(new RequestFailedException(FailureKind.Unavailable, reason)));
}

/// <summary>Claim the fleet, and carry on with whatever its last worker left undone.</summary>
internal sealed class TakeUpFleet : FleetCommand<bool>
{
    public override void Refuse(string reason) => Complete(false);
}

/// <summary>Store the best plan and the trails, and search no more. Events are still applied.</summary>
internal sealed class StopSearching : FleetCommand<bool>
{
    public override void Abandon() => Complete(false);

    public override void Refuse(string reason) => Complete(false);
}
