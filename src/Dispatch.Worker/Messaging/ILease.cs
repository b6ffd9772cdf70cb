using Dispatch.Contracts.Plans;
using Dispatch.Worker.Transport;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// A worker's right to the fleets of one queue. All that those fleets say goes out through it, so a worker that has
/// lost them is not heard.
/// </summary>
internal interface ILease
{
    CancellationToken Lost { get; }

    /// <summary>Null where there is only one queue, or this one is on its way out.</summary>
    Partition? Partition => null;

    /// <summary>Routes the fleet's events to that queue of <see cref="Partition"/>'s set from now on.</summary>
    Task PinAsync(string fleet, string queue) => Task.CompletedTask;

    /// <summary>Handles a delivery that came under this lease, and ends when it may be acknowledged.</summary>
    Task HandleAsync(Func<Task> handle) => handle();

    /// <summary>
    /// Runs a step that stores and then publishes, at a time when no other worker can get the queue. If the queue has
    /// gone already, it waits until the lease is lost.
    /// </summary>
    Task KeepQueueAsync(Func<Task> step) => step();

    /// <summary>Returns only if the right still held at some moment after the call.</summary>
    Task ConfirmAsync();

    /// <summary>
    /// Returns once the messages are published, in order, as far as the broker takes them. It waits out an alarm, and
    /// throws only if the lease is lost. Only what goes through a broker is ever compressed.
    /// </summary>
    Task PublishAsync(IReadOnlyList<OutgoingMessage> messages, string? trace, bool compress);

    /// <summary>Sends a reply to the worker that issued the receipt.</summary>
    Task ReplyAsync(string receipt, Reply reply);

    /// <summary>For events that never reached a fleet, so that there is nothing to store. Returns outcomes.</summary>
    sealed async Task<EventOutcome[]> PublishRejectionsAsync(EventRejected[] rejections, string? trace)
    {
        await PublishAsync(Array.ConvertAll(rejections, OutgoingMessage.Of), trace, compress: false);
        return Array.ConvertAll(rejections, rejection => new EventOutcome(
            rejection.Fleet,
            rejection.Id,
            Outcome.Rejected,
            rejection.Code,
            rejection.Errors
        ));
    }
}
