using System.Runtime.CompilerServices;
using MassTransit;
using MassTransit.RabbitMqTransport;

namespace Dispatch.Worker;

/// <summary>
/// MassTransit calls a consumer for many deliveries at once, in no set order. This runs one short step for each
/// in the order of their numbers: RabbitMQ's delivery tags, which count from 1 on each channel.
/// </summary>
internal sealed class Resequencer
{
    private static readonly ConditionalWeakTable<object, Resequencer> ByChannel = [];
    private readonly Dictionary<ulong, Action> early = [];
    private ulong next = 1;

    /// <summary>Fails if the channel closes first; the broker then delivers the message again.</summary>
    public static Task<T> InOrder<T>(ConsumeContext delivery, Func<T> step) =>
        delivery.TryGetPayload<RabbitMqBasicConsumeContext>(out var basic)
            ? ByChannel
                .GetOrCreateValue(delivery.GetPayload<ChannelContext>().Channel)
                .Run(basic.DeliveryTag, step)
                .WaitAsync(delivery.CancellationToken)
            : ByChannel
                .GetOrCreateValue(delivery.ReceiveContext.InputAddress)
                .Run(ulong.Parse(delivery.Header(MessageHeaders.Sequence)!), step);

    public Task<T> Run<T>(ulong number, Func<T> step)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (early)
        {
            early[number] = () => done.SetResult(step());
            while (early.Remove(next, out var due))
            {
                next++;
                due();
            }
        }
        return done.Task;
    }
}
