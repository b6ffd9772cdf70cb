namespace Dispatch.Worker;

/// <summary>One round of looking after the broker: mend the connection if it broke, then send a tick through every event queue and an echo through the worker's own.</summary>
internal sealed class BrokerWatch(
    BrokerAddress broker,
    Partitioning partitioning,
    Consumers consumers,
    EventSender sender,
    Receipts receipts
)
{
    private bool needsMending;
    private bool isDeaf;

    public async Task CheckAsync(CancellationToken cancel)
    {
        if (needsMending || !consumers.AreConnected)
            await MendAsync(cancel);
        needsMending = true;
        using var patience = new Deadline(Readiness.ProbeLimit, TimeProvider.System, cancel);
        await Task.WhenAll(
                partitioning.Queues.Select(queue =>
                    sender.SignalQueueAsync(Signal.Tick, queue, receipt: null, patience.Token)
                )
            )
            .WaitAsync(patience.Token);
        isDeaf = true;
        var (receipt, echo) = receipts.Expect(patience.Token);
        await sender.EchoAsync(receipt, patience.Token);
        await echo;
        needsMending = isDeaf = false;
    }

    /// <summary>The broker may have come back empty, or been given another number of partitions meanwhile.</summary>
    private async Task MendAsync(CancellationToken cancel)
    {
        needsMending = true;
        await Topology.UseAsync(
            broker,
            async topology =>
            {
                if (await topology.RecordAsync(partitioning) is var recorded && recorded != partitioning)
                    throw PartitionChange.Disagreement(partitioning, recorded);
                await topology.DeclareAsync(partitioning);
                return true;
            },
            cancel
        );
        await consumers.ReviveAsync(suspect: isDeaf ? receipts.Queue : null).WaitAsync(cancel);
    }
}
