using Dispatch.Contracts;

namespace Dispatch.Worker;

/// <summary>Something in a fleet's inbox.</summary>
internal abstract record Work;

internal abstract record Work<T> : Work
{
    private readonly TaskCompletionSource<T> result = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task<T> Done => result.Task;

    public void Finish(T value) => result.TrySetResult(value);
}

/// <summary>Done when the events are stored and their plan is published.</summary>
internal sealed record Delivery(IncomingEvent[] Events, string? Trace) : Work<EventOutcome[]>;

/// <summary>Only a question that came through the broker <paramref name="MayClaim"/> the fleet. Any other gets null if the fleet is not held.</summary>
internal sealed record Asking(Question Question, byte[] Argument, bool MayClaim) : Work<Reply?>;

/// <summary>Take the fleet up, and carry on with whatever its last worker left undone.</summary>
internal sealed record Waking : Work<bool>;

/// <summary>Store the best plan and the trails, and search no more.</summary>
internal sealed record Resting : Work<bool>;
