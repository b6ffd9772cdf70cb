using System.Diagnostics.CodeAnalysis;
using Dispatch.Contracts.Reading;
using Dispatch.Worker.Telemetry;
using Dispatch.Worker.Transport;
using MassTransit.RabbitMqTransport;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// The channel on which RabbitMQ delivers a queue to its single active consumer. While it is open and a delivery is in
/// hand, no other worker gets that queue.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer holds nothing.")]
internal sealed partial class ChannelLease : ILease
{
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource lost = new();
    private readonly IChannel channel;
    private readonly QueueAnchor anchor;
    private readonly PublishGuard guard;
    private readonly TimeProvider clock;
    private readonly ILogger log;

    public ChannelLease(
        ChannelContext context,
        Partition? partition,
        PublishGuard guard,
        TimeProvider clock,
        ILogger log
    )
    {
        channel = context.Channel;
        Partition = partition;
        this.guard = guard;
        this.clock = clock;
        this.log = log;
        guard.Watch(context);

        Lost = lost.Token;
        anchor = new QueueAnchor(Lost);
        channel.ChannelShutdownAsync += OnShutdownAsync;
        if (channel.IsClosed)
            lost.Cancel();
    }

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public CancellationToken Lost { get; }

    public Partition? Partition { get; }

    /// <summary>Gives up the right, and leaves the channel open for a later lease.</summary>
    public void End()
    {
        channel.ChannelShutdownAsync -= OnShutdownAsync;
        _ = lost.CancelAsync();
    }

    public Task PinAsync(string fleet, string queue)
    {
        var pins = Partition!.Partitioning.Pins;
        return UntilDoneAsync(() => channel.QueueBindAsync(queue, pins, fleet, cancellationToken: default));
    }

    public Task HandleAsync(Func<Task> handle) => anchor.HandleAsync(handle);

    public Task KeepQueueAsync(Func<Task> step) => anchor.RunAsync(step);

    /// <summary>A delivery in hand counts only on an open channel, which any round trip proves.</summary>
    public async Task ConfirmAsync()
    {
        await anchor.ConfirmAsync();
        await UntilDoneAsync(() => channel.ExchangeDeclarePassiveAsync(Buses.PlanExchange, CancellationToken.None));
    }

    public async Task PublishAsync(IReadOnlyList<OutgoingMessage> messages, string? trace, bool compress)
    {
        if (messages.Count == 0)
            return;

        var encoding = compress ? Gzip.ContentEncoding : null;
        var bodies = messages.Select(message => compress ? Gzip.Compress(message.Json.Span) : message.Json).ToList();
        await guard.PrepareAsync(bodies.Max(body => body.Length), Lost);
        await Task.WhenAll(messages.Zip(bodies, (message, body) => PublishOneAsync(message, body, encoding, trace)));
    }

    public async Task ReplyAsync(string receipt, Reply reply)
    {
        await guard.PrepareAsync(reply.Body.Length, Lost);
        if (guard.RefuseIfTooLarge(reply.Body.Length) is { } tooLarge)
            reply = Reply.Refusing(tooLarge);

        var properties = new BasicProperties
        {
            Headers = new Dictionary<string, object?>
            {
                [HeaderNames.Receipt] = receipt,
                [HeaderNames.Status] = reply.StatusHeader,
            },
        };
        // The default exchange routes by the name of a queue.
        if (!await SendAsync(exchange: "", Receipts.QueueOf(receipt), properties, reply.Body))
            guard.Failures.Note(PublishFailure.Refused, "A reply is lost, since its queue is full or down.");
    }

    private Task OnShutdownAsync(object sender, ShutdownEventArgs reason)
    {
        guard.SizeLimit.NoteClosing(reason);
        return lost.CancelAsync();
    }

    private async Task PublishOneAsync(
        OutgoingMessage message,
        ReadOnlyMemory<byte> body,
        string? encoding,
        string? trace
    )
    {
        if (body.Length > guard.SizeLimit.Bytes)
        {
            guard.Failures.NoteTooLarge(message, body.Length, guard.SizeLimit.Bytes);
            return;
        }

        var properties = new BasicProperties
        {
            ContentType = "application/json",
            ContentEncoding = encoding,
            Persistent = true,
            MessageId = Guid.NewGuid().ToString(),
        };
        if (trace is not null)
            properties.Headers = new Dictionary<string, object?> { [HeaderNames.Trace] = trace };
        if (!await SendAsync(Buses.PlanExchange, message.RoutingKey, properties, body))
            guard.Failures.NoteRefused(message);
    }

    /// <summary>
    /// False if a queue refused the message. The broker does not say which, and the others have taken it, so to send it
    /// again would only give them copies.
    /// </summary>
    private async Task<bool> SendAsync(
        string exchange,
        string routingKey,
        BasicProperties properties,
        ReadOnlyMemory<byte> body
    )
    {
        try
        {
            await UntilDoneAsync(() =>
                channel.BasicPublishAsync(exchange, routingKey, mandatory: false, properties, body, Lost).AsTask()
            );
            return true;
        }
        catch (PublishException)
        {
            return false;
        }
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
            catch (Exception error) when (error is not PublishException)
            {
                // The wait comes first, since a channel that is closing ends it, and that needs no line in the log.
                await Task.Delay(BetweenAttempts, clock, Lost);
                LogRetry(log, Names.Printable(error.Message));
            }
        }
    }

    [LoggerMessage(30, LogLevel.Warning, "RabbitMQ did not take a request ({Detail}); trying again")]
    private static partial void LogRetry(ILogger log, string detail);
}
