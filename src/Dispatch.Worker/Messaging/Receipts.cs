using System.Collections.Concurrent;
using System.Text;
using Dispatch.Contracts;
using MassTransit;
using MassTransit.RabbitMqTransport;

namespace Dispatch.Worker;

/// <summary>An answer or a refusal as it passes between workers, whose status numbers every release must agree on.</summary>
internal sealed record Reply(int Status, byte[] Body)
{
    public static Reply Of(object? answer) =>
        answer is null ? new Reply(204, []) : new Reply(200, Json.ToBytes(answer));

    public static Reply Refusing(Exception error) =>
        error switch
        {
            InputException bad => new Reply(400, Json.ToBytes(bad.Errors)),
            RequestFailedException failed => new Reply(StatusOf(failed.Kind), Encoding.UTF8.GetBytes(failed.Message)),
            _ => new Reply(500, Encoding.UTF8.GetBytes(RequestFailedException.InternalMessage)),
        };

    /// <summary>The answer's JSON. A refusal is thrown again here.</summary>
    public byte[]? Open() =>
        Status switch
        {
            200 => Body,
            204 => null,
            400 => throw new InputException(Json.Read<InputError[]>(Body)),
            _ => throw new RequestFailedException(KindOf(Status), Encoding.UTF8.GetString(Body)),
        };

    private static int StatusOf(FailureKind kind) =>
        kind switch
        {
            FailureKind.NotFound => 404,
            FailureKind.TooLarge => 413,
            FailureKind.Busy => 429,
            FailureKind.Unavailable => 503,
            _ => 500,
        };

    private static FailureKind KindOf(int status) =>
        status switch
        {
            404 => FailureKind.NotFound,
            413 => FailureKind.TooLarge,
            429 => FailureKind.Busy,
            503 => FailureKind.Unavailable,
            _ => FailureKind.Internal,
        };
}

/// <summary>Carries replies back to the worker that waits for them. A receipt is that worker's id and a number.</summary>
internal sealed class Receipts
{
    private readonly ConcurrentDictionary<string, TaskCompletionSource<Reply>> waiting = [];
    private long issued;
    private object? channel;

    /// <summary>Long enough for another worker to take over from a frozen one.</summary>
    public static TimeSpan ReplyTimeout => TimeSpan.FromSeconds(60);

    /// <summary>This worker, for as long as it runs.</summary>
    public Guid Worker { get; } = Guid.NewGuid();

    public string Queue => QueueOf($"{Worker:N}");

    public static string QueueOf(string receipt) =>
        $"dispatch.worker.{(Guid.TryParse(receipt.Split('.')[0], out var worker) ? worker : Guid.Empty):N}";

    public (string Receipt, Task<Reply> Reply) Expect(CancellationToken giveUp)
    {
        var receipt = $"{Worker:N}.{Interlocked.Increment(ref issued)}";
        var reply = waiting[receipt] = new TaskCompletionSource<Reply>(
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        giveUp.Register(() =>
        {
            if (waiting.TryRemove(receipt, out _))
                reply.SetCanceled(giveUp);
        });
        return (receipt, reply.Task);
    }

    /// <summary>False if nobody here waits for it.</summary>
    public bool Deliver(string receipt, Reply reply) =>
        waiting.TryRemove(receipt, out var request) && request.TrySetResult(reply);

    public Task ConsumeAsync(ConsumeContext<RawMessage> delivery)
    {
        if (
            delivery.Header(MessageHeaders.Receipt) is { } receipt
            && int.TryParse(delivery.Header(MessageHeaders.Status), out var status)
        )
            Deliver(receipt, new Reply(status, delivery.ReceiveContext.Body.GetBytes()));
        // The queue goes with its channel, and so do the replies that were on their way.
        if (
            delivery.TryGetPayload<ChannelContext>(out var context)
            && Interlocked.Exchange(ref channel, context.Channel) is { } former
            && former != context.Channel
        )
            GiveUpAll();
        return Task.CompletedTask;
    }

    private void GiveUpAll()
    {
        foreach (var receipt in waiting.Keys)
        {
            if (waiting.TryRemove(receipt, out var request))
                request.SetCanceled();
        }
    }
}
