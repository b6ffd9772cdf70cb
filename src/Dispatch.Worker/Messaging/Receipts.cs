using System.Collections.Concurrent;
using Dispatch.Worker.Transport;
using MassTransit;
using MassTransit.RabbitMqTransport;
using RabbitMQ.Client;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// Matches replies to the requests of this worker that wait for them. A receipt is a correlation id: the worker's id,
/// which names its reply queue, and a number.
/// </summary>
internal sealed class Receipts
{
    private readonly ConcurrentDictionary<string, TaskCompletionSource<Reply>> waiting = [];
    private long issued;
    private IChannel? replyChannel;

    /// <summary>Long enough for another worker to take over from a frozen one.</summary>
    public static TimeSpan ReplyTimeout { get; } = TimeSpan.FromSeconds(60);

    /// <summary>Names this worker, for as long as it runs.</summary>
    public Guid WorkerId { get; } = Guid.NewGuid();

    /// <summary>This worker's reply queue.</summary>
    public string Queue => QueueOf(WorkerId);

    /// <summary>The reply queue of the worker that issued a receipt. For a malformed one, nobody's.</summary>
    public static string QueueOf(string receipt) =>
        QueueOf(Guid.TryParse(receipt.Split('.')[0], out var worker) ? worker : Guid.Empty);

    /// <summary>Issues a receipt to send with a request. It is forgotten when the token is cancelled.</summary>
    public (string Receipt, Task<Reply> Reply) Expect(CancellationToken giveUp)
    {
        var number = Interlocked.Increment(ref issued);
        var receipt = $"{WorkerId:N}.{number}";
        var reply = new TaskCompletionSource<Reply>(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting[receipt] = reply;

        giveUp.Register(() => Cancel(receipt, giveUp));
        return (receipt, reply.Task);
    }

    /// <summary>False if nobody here waits for it.</summary>
    public bool TryDeliver(string receipt, Reply reply) =>
        waiting.TryRemove(receipt, out var request) && request.TrySetResult(reply);

    /// <summary>Consumes <see cref="Queue"/>.</summary>
    public Task ConsumeAsync(ConsumeContext<RawMessage> delivery)
    {
        var receipt = delivery.Header(HeaderNames.Receipt);
        if (receipt is not null && int.TryParse(delivery.Header(HeaderNames.Status), out var status))
            TryDeliver(receipt, new Reply((ReplyStatus)status, delivery.BodyBytes()));

        if (delivery.TryGetPayload<ChannelContext>(out var context))
            NoteChannel(context.Channel);
        return Task.CompletedTask;
    }

    private static string QueueOf(Guid worker) => $"dispatch.worker.{worker:N}";

    /// <summary>The queue goes with its channel, and so do the replies that were on their way.</summary>
    private void NoteChannel(IChannel channel)
    {
        var previous = Interlocked.Exchange(ref replyChannel, channel);
        if (previous is null || previous == channel)
            return;

        foreach (var receipt in waiting.Keys)
            Cancel(receipt, CancellationToken.None);
    }

    private void Cancel(string receipt, CancellationToken cause)
    {
        if (waiting.TryRemove(receipt, out var request))
            request.SetCanceled(cause);
    }
}
