using Dispatch.Contracts.Reading;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Transport;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Intake;

/// <summary>
/// Brings the broker to the worker's number of partitions while producers go on publishing. New events are led into
/// the new queues, the old queues are applied to their end and deleted, and only then are the new ones consumed, so
/// every fleet keeps its order. Each step may be repeated.
/// </summary>
internal sealed partial class PartitionChange(
    Topology topology,
    EventSender sender,
    Receipts receipts,
    Func<string, CancellationToken, Task<IAsyncDisposable>> consumeQueue,
    TimeProvider clock,
    ILogger log
)
{
    private const string Flag = "--partitions";

    /// <summary>The broker may still list the consumers of a worker that has just been stopped.</summary>
    private const int LooksForOldWorkers = 10;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);

    /// <summary>An event that was routed just before its queue was detached may still be on its way in.</summary>
    private static readonly TimeSpan LateEventGrace = TimeSpan.FromSeconds(1);

    /// <summary>After this the drain signal is taken for lost, and another is sent.</summary>
    private static readonly TimeSpan DrainTimeout = TimeSpan.FromSeconds(10);

    /// <summary>Throws <see cref="InputException"/> unless the two are the same.</summary>
    public static void RequireAgreement(Partitioning wanted, Partitioning recorded)
    {
        if (recorded == wanted)
            return;

        throw new InputException(
            Flag,
            $"is {wanted.Count}, but the workers on this broker use {recorded.Count}, "
                + "and all must agree or a fleet's events would lose their order. "
                + $"Use --partitions {recorded.Count}, "
                + $"or stop every worker and start one with --partitions {wanted.Count} --repartition"
        );
    }

    public async Task RunAsync(Partitioning wanted, bool mayChange, CancellationToken cancel)
    {
        var recorded = await topology.HasRecordAsync() ? await topology.RecordAsync(wanted) : null;
        if (recorded is not null && !mayChange)
            RequireAgreement(wanted, recorded);
        var leftovers = await FindLeftoversAsync(recorded, wanted, cancel);

        // The ring comes first, so that nothing is recorded on a broker that lacks its plug-in.
        await topology.DeclareRingAsync(wanted);
        if (recorded is null)
            RequireAgreement(wanted, await topology.RecordAsync(wanted));
        await topology.DeclareAsync(wanted);

        foreach (var old in leftovers)
        {
            LogChanging(log, old.Count, wanted.Count);
            await topology.DetachAsync(old);
            await Task.WhenAll(old.Queues.Select(queue => DrainAsync(queue, cancel)));
            await topology.DeleteAsync(old);
        }

        if (recorded is not null && recorded != wanted)
            await topology.DeleteRecordAsync();
        await topology.RecordAsync(wanted);
    }

    /// <summary>The other partitionings that still have queues.</summary>
    private async Task<List<Partitioning>> FindLeftoversAsync(
        Partitioning? recorded,
        Partitioning wanted,
        CancellationToken cancel
    )
    {
        // A single queue can exist with no record, since a client declares one where no worker has run.
        Partitioning[] candidates = recorded is null ? [Partitioning.One] : [recorded, Partitioning.One];

        List<Partitioning> leftovers = [];
        foreach (var candidate in candidates.Distinct())
        {
            if (candidate != wanted && await HasAbandonedQueuesAsync(candidate, cancel))
                leftovers.Add(candidate);
        }
        return leftovers;
    }

    /// <summary>Throws if a worker goes on consuming them.</summary>
    private async Task<bool> HasAbandonedQueuesAsync(Partitioning old, CancellationToken cancel)
    {
        for (var look = 0; look < LooksForOldWorkers; look++)
        {
            var queues = await Task.WhenAll(old.Queues.Select(topology.FindAsync));
            var isConsumed = queues.Any(queue => queue?.ConsumerCount > 0);
            if (!isConsumed)
                return queues.Any(queue => queue is not null);

            await Task.Delay(BetweenLooks, clock, cancel);
        }

        throw new InputException(
            Flag,
            $"a worker with --partitions {old.Count} is still running on this broker; stop it first"
        );
    }

    private async Task DrainAsync(string queue, CancellationToken cancel)
    {
        while (true)
        {
            var hasReachedSignal = await ConsumeUpToSignalAsync(queue, cancel);
            var isEmpty = await topology.FindAsync(queue) is null or { MessageCount: 0 };
            if (hasReachedSignal && isEmpty)
                return;
        }
    }

    /// <summary>Applies a queue's events up to a signal that is put behind them. False if that took too long.</summary>
    private async Task<bool> ConsumeUpToSignalAsync(string queue, CancellationToken cancel)
    {
        await using var consumer = await consumeQueue(queue, cancel);
        using var deadline = new Deadline(DrainTimeout, clock, cancel);
        var (receipt, reply) = receipts.Expect(deadline.Token);

        await Task.Delay(LateEventGrace, clock, cancel);
        await sender.SignalQueueAsync(Signal.Drain, queue, receipt, cancel);

        await ((Task)reply).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return reply.IsCompletedSuccessfully;
    }

    [LoggerMessage(
        40,
        LogLevel.Information,
        "Changing from {From} to {To} partitions: the events in the old queues are applied first"
    )]
    private static partial void LogChanging(ILogger log, int from, int to);
}
