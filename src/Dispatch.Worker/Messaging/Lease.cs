using System.Text;
using Dispatch.Contracts;
using MassTransit.RabbitMqTransport;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;

namespace Dispatch.Worker;

/// <summary>A worker's right to the fleets of one queue. All that those fleets say goes out through it, so a worker that has lost them is not heard.</summary>
internal interface ILease
{
    CancellationToken Lost { get; }

    /// <summary>Null where there is only one queue, or this one is on its way out.</summary>
    Partition? Partition => null;

    /// <summary>Routes the fleet's events to that queue of <see cref="Partition"/>'s set from now on.</summary>
    Task PinAsync(string fleet, string queue) => Task.CompletedTask;

    /// <summary>Returns only if the right still held at some moment after the call.</summary>
    Task ConfirmAsync();

    /// <summary>Returns once the messages are published, in order. Throws only if the lease is lost.</summary>
    Task PublishAsync(IReadOnlyList<Outgoing> messages, string? trace);

    Task ReplyAsync(string receipt, Reply reply);
}

/// <summary>With no broker there is one worker, which holds every fleet for as long as it runs.</summary>
internal sealed class SoleLease(Broadcast streams) : ILease
{
    public CancellationToken Lost => CancellationToken.None;

    public Task ConfirmAsync() => Task.CompletedTask;

    public Task PublishAsync(IReadOnlyList<Outgoing> messages, string? trace)
    {
        foreach (var message in messages)
            streams.Publish(message);
        return Task.CompletedTask;
    }

    public Task ReplyAsync(string receipt, Reply reply) => Task.CompletedTask;
}

/// <summary>The channel on which RabbitMQ delivers a queue to its single active consumer. While it is open and a delivery is in hand, no other worker gets that queue.</summary>
internal sealed partial class ChannelLease : ILease
{
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(1);
    private readonly IChannel channel;
    private readonly ILogger log;
    private readonly int largestMessage;

    public ChannelLease(ChannelContext context, Partition? partition, Limits limits, ILogger log)
    {
        channel = context.Channel;
        Partition = partition;
        this.log = log;
        // A message beyond the broker's own limit would close the channel, and with it every fleet of the queue. These are its defaults.
        var isRabbitMq3 =
            context.ConnectionContext.Connection.ServerProperties?["version"] is byte[] version
            && version.AsSpan().StartsWith("3."u8);
        largestMessage = Math.Max(limits.MessageBytes, (isRabbitMq3 ? 128 : 16) << 20);
        var lost = new CancellationTokenSource();
        Lost = lost.Token;
        channel.ChannelShutdownAsync += (_, _) => lost.CancelAsync();
        if (channel.IsClosed)
            lost.Cancel();
    }

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public CancellationToken Lost { get; }

    public Partition? Partition { get; }

    public Task PinAsync(string fleet, string queue) =>
        UntilDoneAsync(() =>
            channel.QueueBindAsync(queue, Partition!.Of.Pins, fleet, cancellationToken: CancellationToken.None)
        );

    public Task ConfirmAsync() =>
        UntilDoneAsync(() => channel.ExchangeDeclarePassiveAsync(Buses.PlanExchange, CancellationToken.None));

    public Task PublishAsync(IReadOnlyList<Outgoing> messages, string? trace) =>
        UntilDoneAsync(() =>
            Task.WhenAll(
                messages.Select(message =>
                {
                    var properties = new BasicProperties
                    {
                        ContentType = "application/json",
                        Persistent = true,
                        MessageId = Guid.NewGuid().ToString(),
                    };
                    if (trace is not null)
                        properties.Headers = new Dictionary<string, object?> { [MessageHeaders.Trace] = trace };
                    if (message.Json.Length <= largestMessage)
                        return channel
                            .BasicPublishAsync(
                                Buses.PlanExchange,
                                message.RoutingKey,
                                false,
                                properties,
                                message.Json,
                                Lost
                            )
                            .AsTask();
                    LogTooLarge(log, message.Fleet, message.Type, message.Json.Length);
                    return Task.CompletedTask;
                })
            )
        );

    public Task ReplyAsync(string receipt, Reply reply)
    {
        if (reply.Body.Length > largestMessage)
            reply = new Reply(
                413,
                Encoding.UTF8.GetBytes("The answer is too large to pass between workers; raise --max-message-mb.")
            );
        var properties = new BasicProperties
        {
            Headers = new Dictionary<string, object?>
            {
                [MessageHeaders.Receipt] = receipt,
                [MessageHeaders.Status] = $"{reply.Status}",
            },
        };
        return UntilDoneAsync(() =>
            channel.BasicPublishAsync("", Receipts.QueueOf(receipt), false, properties, reply.Body, Lost).AsTask()
        );
    }

    private async Task UntilDoneAsync(Func<Task> attempt)
    {
        while (true)
        {
            try
            {
                await attempt().WaitAsync(Lost);
                return;
            }
            catch (Exception error)
            {
                // A closed channel ends this wait. An open one has refused the message, as when a subscriber's queue is full.
                await Task.Delay(BetweenAttempts, Lost);
                LogRefused(log, Names.Printable(error.Message));
            }
        }
    }

    [LoggerMessage(30, LogLevel.Warning, "RabbitMQ did not take a message ({Detail}); trying again")]
    private static partial void LogRefused(ILogger log, string detail);

    [LoggerMessage(
        31,
        LogLevel.Error,
        "Fleet {Fleet} could not publish a {Type} of {Bytes} bytes; raise --max-message-mb and RabbitMQ's max_message_size"
    )]
    private static partial void LogTooLarge(ILogger log, string fleet, string type, int bytes);
}
