using System.Net.Mime;
using Dispatch.Contracts;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Live.Storage;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Transport;
using MassTransit;
using MassTransit.RabbitMqTransport;
using MassTransitHeaders = MassTransit.MessageHeaders;

namespace Dispatch.Worker.Solves;

/// <summary>
/// Requests arrive on one queue, which is drained at once so that refusals and cancellations never wait behind a
/// search. Tickets go on a second, where a worker holds each one unacknowledged for as long as it runs it.
/// </summary>
internal sealed class BrokerSolveTransport(IBus bus, TimeProvider clock) : ISolveTransport
{
    public const string RequestQueue = Messages.SolveRequested.Exchange;
    private const string WorkQueue = "dispatch.solves.work";

    /// <summary>Taken one at a time, so that a cancellation cannot overtake its request.</summary>
    public static QueueEndpoint RequestEndpoint(MessageHandler<RawMessage> handler) => new(RequestQueue, endpoint =>
        {
            var queue = Declare(endpoint, atOnce: 1);
            // Where a request client that was given no address publishes.
            queue.Bind<Messages.SolveRequested>();
            queue.Handler(handler);
        });

    public static QueueEndpoint WorkEndpoint(int atOnce, MessageHandler<RawMessage> handler) =>
        new(WorkQueue, endpoint => Declare(endpoint, atOnce).Handler(handler));

    public async Task QueueAsync(AcceptedSolve run, CancellationToken cancel)
    {
        var queue = await bus.GetSendEndpoint(new Uri($"exchange:{WorkQueue}"));
        foreach (var ticket in run.Tickets())
            await queue.Send(new RawMessage { Body = StoredFormat.Write(ticket) }, cancel);
    }

    /// <summary>
    /// A report that the broker does not take is not sent again, since that would hold up other solves. An answer can
    /// still be had by HTTP.
    /// </summary>
    public async Task ReplyAsync(ReplyAddress replyTo, SolveReport report, CancellationToken cancel)
    {
        if (await TrySendAsync(replyTo, report, cancel) is not { Kind: FailureKind.TooLarge } tooLarge)
            return;

        var error = new InputError("", $"{tooLarge.Message} Get the answer from /v1/solves instead.");
        await TrySendAsync(replyTo, SolveReport.Refusal(report.Id, [error]), cancel);
    }

    private static IRabbitMqReceiveEndpointConfigurator Declare(IReceiveEndpointConfigurator endpoint, int atOnce)
    {
        var queue = (IRabbitMqReceiveEndpointConfigurator)endpoint;
        queue.SetQuorumQueue();
        // The worker counts a ticket's crashes itself, so that its sender hears of them.
        queue.SetQueueArgument("x-delivery-limit", int.MaxValue);
        queue.ConfigureConsumeTopology = false;
        queue.PublishFaults = false;
        queue.PrefetchCount = atOnce;
        queue.ConcurrentMessageLimit = atOnce;
        queue.RethrowFaultedMessages();
        return queue;
    }

    /// <summary>
    /// Goes through the default exchange, which drops the message if the client has gone. Returns why the broker did
    /// not take it, which is already logged, or else null.
    /// </summary>
    private async Task<RequestFailedException?> TrySendAsync(
        ReplyAddress replyTo,
        SolveReport report,
        CancellationToken cancel
    )
    {
        var endpoint = await bus.GetSendEndpoint(new Uri($"exchange:{RabbitMqExchangeNames.ReplyTo}"));
        var reply = SolveReply.Of(report, replyTo, clock);
        var body = replyTo.IsEnveloped ? reply.ToEnvelope() : Json.ToBytes(reply.Message);
        try
        {
            await endpoint.Send(new RawMessage { Body = body }, context => Address(context, replyTo, reply), cancel);
            return null;
        }
        catch (RequestFailedException refusal)
        {
            return refusal;
        }
    }

    private static void Address(SendContext context, ReplyAddress replyTo, SolveReply reply)
    {
        context.SetRoutingKey(replyTo.Queue);
        // MassTransit's own correlation id must be a GUID, and a client's may be any text.
        context.CorrelationId = null;
        context.GetPayload<RabbitMqSendContext>().BasicProperties.CorrelationId = replyTo.CorrelationId;

        if (replyTo.IsEnveloped)
        {
            context.ContentType = new ContentType(MassTransitEnvelope.ContentType);
        }
        else if (replyTo.RequestId is not null)
        {
            context.Headers.Set(MassTransitHeaders.RequestId, reply.RequestId);
            context.Headers.Set(MassTransitHeaders.MessageType, reply.MessageType);
        }
    }
}
