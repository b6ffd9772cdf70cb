using System.Runtime.CompilerServices;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Telemetry;
using Dispatch.Worker.Transport;
using MassTransit;
using MassTransit.RabbitMqTransport;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using PublishException = RabbitMQ.Client.Exceptions.PublishException;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// Keeps one message from harming the rest: none goes out in an alarm or over the broker's limit, and one that a queue
/// refuses is not repeated. A lease asks it, and it observes all that the bus sends.
/// </summary>
internal sealed class PublishGuard(BrokerAlarm alarm, MessageSizeLimit sizeLimit, PublishFailures failures)
    : ISendObserver
{
    private readonly ConditionalWeakTable<IConnection, object> watched = [];

    public BrokerAlarm Alarm => alarm;

    public MessageSizeLimit SizeLimit => sizeLimit;

    public PublishFailures Failures => failures;

    /// <summary>The bus shows its connection only to consumers, so they pass their channels on.</summary>
    public void Watch(ChannelContext context)
    {
        var connection = context.ConnectionContext.Connection;
        if (!watched.TryAdd(connection, this))
            return;

        alarm.Watch(connection);
        sizeLimit.Forget();
    }

    /// <summary>Returns when there is no alarm, and <see cref="SizeLimit"/> holds for messages up to a size.</summary>
    public async Task PrepareAsync(int bytes, CancellationToken cancel)
    {
        await alarm.WaitUntilOverAsync(cancel);
        if (sizeLimit.IsKnown(bytes))
            return;

        // A trial takes long enough for an alarm to begin, and one that is caught in it ends only at its deadline.
        await sizeLimit.LearnAsync(bytes, cancel);
        await alarm.WaitUntilOverAsync(cancel);
    }

    /// <summary>Null if a message of this size fits. If not, it is counted, and this is for whoever waits.</summary>
    public RequestFailedException? RefuseIfTooLarge(int bytes)
    {
        if (bytes <= sizeLimit.Bytes)
            return null;

        var explanation = $"A message of {bytes} bytes is over RabbitMQ's max_message_size of {sizeLimit.Bytes}.";
        failures.Note(PublishFailure.TooLarge, explanation);
        return new RequestFailedException(FailureKind.TooLarge, explanation);
    }

    async Task ISendObserver.PreSend<T>(SendContext<T> context)
    {
        var bytes = (context.Message as RawMessage)?.Body.Length ?? 0;
        await PrepareAsync(bytes, context.CancellationToken);
        if (RefuseIfTooLarge(bytes) is { } refusal)
            throw refusal;
    }

    Task ISendObserver.PostSend<T>(SendContext<T> context) => Task.CompletedTask;

    /// <summary>MassTransit takes a refusal for a broken connection, and would send again for hours.</summary>
    Task ISendObserver.SendFault<T>(SendContext<T> context, Exception exception)
    {
        var cause = exception.GetBaseException();
        sizeLimit.NoteClosing((cause as OperationInterruptedException)?.ShutdownReason);
        if (cause is not PublishException { IsReturn: false })
            return Task.CompletedTask;

        const string Explanation = "RabbitMQ refused a message, since a queue that it goes to is full or down.";
        failures.Note(PublishFailure.Refused, Explanation);
        throw new RequestFailedException(FailureKind.Unavailable, Explanation);
    }
}
