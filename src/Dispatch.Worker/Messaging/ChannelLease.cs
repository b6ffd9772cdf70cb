using Dispatch.Contracts.Reading;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Transport;
using MassTransit.RabbitMqTransport;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// The channel on which RabbitMQ delivers a queue to its single active consumer. While it is open and a delivery is in
/// hand, no other worker gets that queue.
/// </summary>
internal sealed partial class ChannelLease : ILease
{
    // The broker's default limits. A message beyond its limit would close the channel, for every fleet of the queue.
    private const int RabbitMq3LargestMessageBytes = 128 << 20;
    private const int RabbitMq4LargestMessageBytes = 16 << 20;

    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(1);

    private readonly IChannel channel;
    private readonly TimeProvider clock;
    private readonly ILogger log;
    private readonly int largestMessageBytes;

    public ChannelLease(ChannelContext context, Partition? partition, Limits limits, TimeProvider clock, ILogger log)
    {
        channel = context.Channel;
        Partition = partition;
        this.clock = clock;
        this.log = log;
        largestMessageBytes = Math.Max(limits.MessageBytes, DefaultLimitOf(context.ConnectionContext.Connection));

        var lost = new CancellationTokenSource();
        Lost = lost.Token;
        channel.ChannelShutdownAsync += (_, _) => lost.CancelAsync();
        if (channel.IsClosed)
            lost.Cancel();
    }

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public CancellationToken Lost { get; }

    public Partition? Partition { get; }

    public Task PinAsync(string fleet, string queue)
    {
        var pins = Partition!.Partitioning.Pins;
        return UntilDoneAsync(() => channel.QueueBindAsync(queue, pins, fleet, cancellationToken: default));
    }

    /// <summary>Any round trip on the channel proves that it is still open.</summary>
    public Task ConfirmAsync() =>
        UntilDoneAsync(() => channel.ExchangeDeclarePassiveAsync(Buses.PlanExchange, CancellationToken.None));

    public Task PublishAsync(IReadOnlyList<OutgoingMessage> messages, string? trace) =>
        UntilDoneAsync(() => Task.WhenAll(messages.Select(message => PublishOneAsync(message, trace))));

    public Task ReplyAsync(string receipt, Reply reply)
    {
        if (reply.Body.Length > largestMessageBytes)
        {
            const string Message = "The answer is too large to pass between workers; raise --max-message-mb.";
            reply = Reply.Refusing(new RequestFailedException(FailureKind.TooLarge, Message));
        }

        var properties = new BasicProperties
        {
            Headers = new Dictionary<string, object?>
            {
                [HeaderNames.Receipt] = receipt,
                [HeaderNames.Status] = reply.StatusHeader,
            },
        };
        // The default exchange routes by the name of a queue.
        return UntilDoneAsync(() => SendAsync(exchange: "", Receipts.QueueOf(receipt), properties, reply.Body));
    }

    private static int DefaultLimitOf(IConnection connection)
    {
        var version = connection.ServerProperties?["version"] as byte[];
        return version.AsSpan().StartsWith("3."u8) ? RabbitMq3LargestMessageBytes : RabbitMq4LargestMessageBytes;
    }

    private Task PublishOneAsync(OutgoingMessage message, string? trace)
    {
        if (message.Json.Length > largestMessageBytes)
        {
            LogTooLarge(log, message.Fleet, message.Type, message.Json.Length);
            return Task.CompletedTask;
        }

        var properties = new BasicProperties
        {
            ContentType = "application/json",
            Persistent = true,
            MessageId = Guid.NewGuid().ToString(),
        };
        if (trace is not null)
            properties.Headers = new Dictionary<string, object?> { [HeaderNames.Trace] = trace };
        return SendAsync(Buses.PlanExchange, message.RoutingKey, properties, message.Json);
    }

    private Task SendAsync(string exchange, string routingKey, BasicProperties properties, ReadOnlyMemory<byte> body) =>
        channel.BasicPublishAsync(exchange, routingKey, mandatory: false, properties, body, Lost).AsTask();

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
                // The wait comes first, since it tells the two causes apart. A channel that is closing ends it. One
                // that stays open has refused the message, as when a subscriber's queue is full.
                await Task.Delay(BetweenAttempts, clock, Lost);
                LogRefused(log, Names.Printable(error.Message));
            }
        }
    }

    [LoggerMessage(30, LogLevel.Warning, "RabbitMQ did not take a message ({Detail}); trying again")]
    private static partial void LogRefused(ILogger log, string detail);

    [LoggerMessage(
        31,
        LogLevel.Error,
        "Fleet {Fleet} could not publish a {Type} of {Bytes} bytes; "
            + "raise --max-message-mb and RabbitMQ's max_message_size"
    )]
    private static partial void LogTooLarge(ILogger log, string fleet, string type, int bytes);
}
