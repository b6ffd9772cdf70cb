using System.Collections.Concurrent;
using System.Text;
using Dispatch.Contracts;
using MassTransit;
using MassTransit.RabbitMqTransport;

namespace Dispatch.Worker;

/// <summary>An answer or a refusal as it passes between workers, with the status that HTTP would give it.</summary>
internal sealed record Reply(int Status, byte[] Body)
{
    public static Reply Of(object? answer) =>
        answer is null ? new Reply(204, []) : new Reply(200, Json.ToBytes(answer));

    public static Reply Refusing(Exception error) =>
        error is InputException bad
            ? new Reply(400, Json.ToBytes(bad.Errors))
            : new Reply(
                (error as HttpProblem)?.Status ?? 500,
                Encoding.UTF8.GetBytes(error is HttpProblem ? error.Message : Responses.Failed)
            );

    /// <summary>The answer's JSON. A refusal is thrown again here.</summary>
    public byte[]? Open() =>
        Status switch
        {
            200 => Body,
            204 => null,
            400 => throw new InputException(Json.Read<InputError[]>(Body)),
            _ => throw new HttpProblem(Status, Encoding.UTF8.GetString(Body)),
        };
}

/// <summary>Carries replies back to the worker that waits for them. A receipt is that worker's id and a number.</summary>
internal sealed class Receipts
{
    private readonly ConcurrentDictionary<string, TaskCompletionSource<Reply>> waiting = [];
    private long issued;
    private object? channel;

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
