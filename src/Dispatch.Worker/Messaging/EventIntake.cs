using System.Diagnostics;
using System.Runtime.CompilerServices;
using Dispatch.Contracts;
using MassTransit;
using MassTransit.RabbitMqTransport;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>
/// Consumes the event queues. A delivery is acknowledged when this returns, which is only once its events are stored and their plan is published.
/// It throws only for a channel that is closing: a delivery that was handed back on an open one would lose its place in the order.
/// </summary>
internal sealed partial class EventIntake(
    FleetServices services,
    FleetRegistry fleets,
    Questions questions,
    Receipts receipts,
    Takeover takeover,
    SoleLease sole,
    ILogger log
)
{
    /// <summary>Stands in for the fleet of a message that names none.</summary>
    public const string NoFleet = "_";

    private readonly ConditionalWeakTable<object, Lane> lanes = [];

    public async Task ConsumeAsync(ConsumeContext<RawMessage> delivery, Partition? partition)
    {
        var lane = delivery.TryGetPayload<ChannelContext>(out var context)
            ? lanes.GetValue(context.Channel, _ => new Lane(new ChannelLease(context, partition, services.Limits, log)))
            : lanes.GetValue(sole, _ => new Lane(sole));
        var key = delivery.Header(MessageHeaders.Fleet) ?? delivery.RoutingKey() ?? "";
        using var gone = CancellationTokenSource.CreateLinkedTokenSource(delivery.CancellationToken, lane.Lease.Lost);
        var handling =
            delivery.Header(MessageHeaders.Signal) is { } signal ? ObeyAsync(delivery, lane, signal, key)
            : delivery.Header(MessageHeaders.Question) is { } question ? AnswerAsync(delivery, lane, question, key)
            : ApplyAsync(delivery, lane, key);
        var answer = await handling.WaitAsync(gone.Token);
        if (delivery.Header(MessageHeaders.Receipt) is not { } receipt)
            return;
        var reply = answer as Reply ?? Reply.Of(answer);
        if (!receipts.Deliver(receipt, reply))
            await lane.Lease.ReplyAsync(receipt, reply).WaitAsync(gone.Token);
    }

    private async Task<object?> ApplyAsync(ConsumeContext delivery, Lane lane, string key)
    {
        var parent = delivery.Header(MessageHeaders.Trace);
        var now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        var sent =
            long.TryParse(delivery.Header(MessageHeaders.Sent), out var stamp) && stamp > 0
                ? Math.Min(stamp, now)
                : now;
        using var span = Tracing
            .Source.StartActivity($"process {Buses.EventExchange}", ActivityKind.Consumer, parent)
            ?.SetTag("dispatch.fleet", key);
        var (events, code) = Read(delivery.ReceiveContext.Body);
        var byOwnership = events.ToLookup(incoming =>
            code is null && Names.IsFleet(key) && (incoming.Fleet ?? key) == key
        );
        IncomingEvent[] own = [.. byOwnership[true]];
        var trace = span?.SetTag("dispatch.events", own.Length).Id
            ?? (ActivityContext.TryParse(parent, null, out _) ? parent : null);
        var outcomes = await lane.InOrderAsync(delivery, () =>
            own.Length > 0
                ? fleets.Post(key, lane.Lease, new Delivery(own, trace)).Done
                : Task.FromResult<EventOutcome[]>([])
        );
        if (own.Length > 0)
            services.Metrics.Stored(
                own.Length,
                TimeSpan.FromMilliseconds(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - sent)
            );

        // These never reached a fleet, so their ids are not used up and they can be sent again.
        List<EventRejected> strays =
        [
            .. byOwnership[false]
                .Select(stray => new EventRejected(
                    stray.Fleet ?? (Names.IsFleet(key) ? key : NoFleet),
                    stray.Id,
                    code ?? RejectionCode.Malformed,
                    stray.Fleet is null ? stray.Errors : [Misrouted(stray.Fleet, key), .. stray.Errors]
                )),
        ];
        if (strays.Count == 0)
            return outcomes;
        LogStray(log, Names.Quote(key), strays[0].Errors[0].ToString());
        strays.ForEach(stray => services.Metrics.Count(Outcome.Rejected, stray.Code));
        await lane.Lease.PublishAsync(strays.ConvertAll(Outgoing.Of), trace);
        return outcomes
            .Concat(
                strays.Select(stray => new EventOutcome(
                    stray.Fleet,
                    stray.Id,
                    Outcome.Rejected,
                    stray.Code,
                    stray.Errors
                ))
            )
            .ToArray();
    }

    private async Task<object?> AnswerAsync(ConsumeContext delivery, Lane lane, string name, string fleet) =>
        await lane.InOrderAsync(delivery, () =>
            questions.Find(name) is { } question && Names.IsFleet(fleet)
                ? fleets
                    .Post(
                        fleet,
                        lane.Lease,
                        new Asking(question, delivery.ReceiveContext.Body.GetBytes(), MayClaim: true)
                    )
                    .Done
                : Task.FromResult<Reply?>(
                    Reply.Refusing(
                        new RequestFailedException(
                            FailureKind.Unavailable,
                            "The worker that holds this fleet is of another release, and cannot answer that."
                        )
                    )
                )
        );

    private async Task<object?> ObeyAsync(ConsumeContext delivery, Lane lane, string name, string key)
    {
        await lane.InOrderAsync(delivery, async () =>
        {
            await (
                name switch
                {
                    nameof(Signal.Tick) when lane.Lease is ChannelLease lease => takeover.NoteTickAsync(key, lease),
                    nameof(Signal.Wake)
                        when Names.IsFleet(key)
                            && delivery
                                .ReceiveContext.Body.GetBytes()
                                .AsSpan()
                                .SequenceEqual(receipts.Worker.ToByteArray()) => fleets
                        .Post(key, lane.Lease, new Waking())
                        .Done,
                    nameof(Signal.Drain) => lane.InHand(),
                    _ => Task.CompletedTask,
                }
            );
            return true;
        });
        return null;
    }

    private static InputError Misrouted(string fleet, string key) =>
        new("fleet", $"is {Names.Quote(fleet)}, but the routing key is {Names.Quote(key)}; they must be the same");

    /// <summary>With a code, the message is refused whole.</summary>
    private (List<IncomingEvent> Events, RejectionCode? Code) Read(MessageBody body)
    {
        try
        {
            return body.Length > services.Limits.MessageBytes
                ? ([Unreadable([new InputError("", services.Limits.MessageTooLarge)])], RejectionCode.Limit)
                : (EventReader.ReadAll(body.GetBytes()), null);
        }
        catch (Exception error)
        {
            // Whatever went wrong, this delivery must take its turn, or all later ones would wait for it.
            return (
                [
                    Unreadable(
                        error is InputException bad
                            ? [.. bad.Errors]
                            : [new InputError("", "the message could not be read")]
                    ),
                ],
                null
            );
        }

        static IncomingEvent Unreadable(InputError[] errors) => new(null, null, null, null, errors);
    }

    [LoggerMessage(1, LogLevel.Warning, "Rejected a message with routing key {Key}: {Error}")]
    private static partial void LogStray(ILogger log, string key, string error);

    /// <summary>One queue as this worker receives it.</summary>
    private sealed class Lane(ILease lease)
    {
        private readonly HashSet<Task> inHand = [];

        public ILease Lease => lease;

        public Task InHand()
        {
            lock (inHand)
                return Task.WhenAll(inHand);
        }

        /// <summary>Starts the work in the queue's order, and waits for it.</summary>
        public async Task<T> InOrderAsync<T>(ConsumeContext delivery, Func<Task<T>> start)
        {
            var work = await Resequencer.InOrder(delivery, () =>
            {
                var started = start();
                lock (inHand)
                    inHand.Add(started);
                return started;
            });
            var result = await work;
            lock (inHand)
                inHand.Remove(work);
            return result;
        }
    }
}
