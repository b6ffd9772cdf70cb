using System.Runtime.CompilerServices;
using MassTransit;
using MassTransit.RabbitMqTransport;

namespace Dispatch.Worker.Transport;

/// <summary>
/// MassTransit calls a consumer for many deliveries at once, in no set order. This runs one short step for each
/// in the order of their numbers: RabbitMQ's delivery tags, which count from 1 on each channel.
/// </summary>
internal sealed class Resequencer
{
    private static readonly ConditionalWeakTable<object, Resequencer> ByChannel = [];

    /// <summary>Steps that came before their turn.</summary>
    private readonly Dictionary<ulong, Action> waiting = [];
    private ulong next = 1;

    /// <summary>
    /// Every delivery must come here exactly once, or all later ones wait for it. Fails if the channel closes first;
    /// the broker then delivers the message again.
    /// </summary>
    public static Task<T> InOrder<T>(ConsumeContext delivery, Func<T> step)
    {
        if (delivery.TryGetPayload<RabbitMqBasicConsumeContext>(out var amqp))
        {
            var channel = delivery.GetPayload<ChannelContext>().Channel;
            var done = ByChannel.GetOrCreateValue(channel).Run(amqp.DeliveryTag, step);
            return done.WaitAsync(delivery.CancellationToken);
        }

        // The in-memory transport has no channels or tags, so its sender numbers the messages.
        var number = ulong.Parse(delivery.Header(HeaderNames.Sequence)!);
        return ByChannel.GetOrCreateValue(delivery.ReceiveContext.InputAddress).Run(number, step);
    }

    /// <summary>Runs the step once those of all lower numbers have run, perhaps on another caller's thread.</summary>
    public Task<T> Run<T>(ulong number, Func<T> step)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (waiting)
        {
            waiting[number] = () => done.SetResult(step());
            while (waiting.Remove(next, out var due))
            {
                next++;
                due();
            }
        }
        return done.Task;
    }
}
