using Dispatch.Contracts;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>
/// Brings the broker to the worker's number of partitions while producers go on publishing. New events are turned into the new queues, the old queues
/// are applied to their end and deleted, and only then are the new ones consumed, so every fleet keeps its order. Each step may be repeated.
/// </summary>
internal sealed partial class PartitionChange(
    BrokerAddress broker,
    EventSender sender,
    Receipts receipts,
    Func<string, Task<IAsyncDisposable>> consume,
    ILogger log
)
{
    private const int SecondsForWorkersToLeave = 10;
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    public static InputException Disagreement(Partitioning wanted, Partitioning recorded) =>
        new(
            "--partitions",
            $"is {wanted.Count}, but the workers on this broker use {recorded.Count}, and all must agree or a fleet's events would lose their order. "
                + $"Use --partitions {recorded.Count}, or stop every worker and start one with --partitions {wanted.Count} --repartition"
        );

    public Task RunAsync(Partitioning wanted, bool mayChange, CancellationToken cancel) =>
        Topology.UseAsync(
            broker,
            async topology =>
            {
                var recorded = await topology.HasRecordAsync() ? await topology.RecordAsync(wanted) : null;
                if (recorded is not null && recorded != wanted && !mayChange)
                    throw Disagreement(wanted, recorded);
                // A single queue needs no record: a client may have declared it, or a release that had no partitions.
                List<Partitioning> old = [];
                foreach (
                    var other in new[] { recorded, Partitioning.One }
                        .OfType<Partitioning>()
                        .Distinct()
                        .Where(other => other != wanted)
                )
                {
                    if (await IsLeftOverAsync(topology, other, cancel))
                        old.Add(other);
                }
                await topology.DeclareRingAsync(wanted);
                if (recorded is null && await topology.RecordAsync(wanted) is var first && first != wanted)
                    throw Disagreement(wanted, first);
                await topology.DeclareAsync(wanted);
                foreach (var other in old)
                {
                    LogChanging(log, other.Count, wanted.Count);
                    await topology.DetachAsync(other);
                    await Task.WhenAll(other.Queues.Select(queue => DrainAsync(topology, queue, cancel)));
                    await topology.DeleteAsync(other);
                }
                if (recorded is not null && recorded != wanted)
                    await topology.ForgetRecordAsync();
                return await topology.RecordAsync(wanted);
            },
            cancel
        );

    /// <summary>Whether it still has queues. Throws if a worker goes on consuming them.</summary>
    private static async Task<bool> IsLeftOverAsync(Topology topology, Partitioning old, CancellationToken cancel)
    {
        for (var waited = 0; waited < SecondsForWorkersToLeave; waited++)
        {
            var queues = await Task.WhenAll(old.Queues.Select(topology.FindAsync));
            if (!queues.Any(queue => queue?.ConsumerCount > 0))
                return queues.Any(queue => queue is not null);
            await Task.Delay(Second, cancel);
        }
        throw new InputException(
            "--partitions",
            $"a worker with --partitions {old.Count} is still running on this broker; stop it first"
        );
    }

    private async Task DrainAsync(Topology topology, string queue, CancellationToken cancel)
    {
        for (var isDrained = false; !isDrained; )
        {
            await using (await consume(queue))
            {
                using var patience = new Deadline(10 * Second, TimeProvider.System, cancel);
                var (receipt, reply) = receipts.Expect(patience.Token);
                // An event that was routed just before the queue was detached may still be on its way in.
                await Task.Delay(Second, cancel);
                await sender.SignalQueueAsync(Signal.Drain, queue, receipt, cancel);
                await ((Task)reply).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                isDrained = reply.IsCompletedSuccessfully;
            }
            isDrained &= await topology.FindAsync(queue) is null or { MessageCount: 0 };
        }
    }

    [LoggerMessage(
        40,
        LogLevel.Information,
        "Changing from {From} to {To} partitions: the events in the old queues are applied first"
    )]
    private static partial void LogChanging(ILogger log, int from, int to);
}
