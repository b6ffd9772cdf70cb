using System.Collections.Concurrent;

namespace Dispatch.Worker.Transport;

/// <summary>
/// Notices that a queue has passed to another worker. RabbitMQ 4 gives it to a consumer of higher priority once all
/// is acknowledged, and neither tells the old one nor closes its channel. But the ticks stop coming.
/// </summary>
internal sealed class Handovers
{
    /// <summary>The broker may confirm a tick a little before it delivers it.</summary>
    private const int SilentTicksToNotice = 3;

    private readonly ConcurrentDictionary<string, Hearing> queues = [];

    /// <summary>Handles a delivery, which shows that its queue is here.</summary>
    public async Task HandleAsync(string queue, Func<Task> handle)
    {
        var hearing = queues.GetOrAdd(queue, _ => new Hearing());
        hearing.NoteDelivery(change: 1);
        try
        {
            await handle();
        }
        finally
        {
            hearing.NoteDelivery(change: -1);
        }
    }

    /// <summary>Call it when every queue has taken a tick. Returns those that now turn out to have left.</summary>
    public string[] NoteTicksSent() => [.. queues.Keys.Where(queue => queues[queue].CountTick())];

    /// <summary>What has come from one queue lately.</summary>
    private sealed class Hearing
    {
        private readonly Lock gate = new();
        private int inHand;
        private long silentTicks;

        public void NoteDelivery(int change)
        {
            lock (gate)
            {
                inHand += change;
                silentTicks = 0;
            }
        }

        /// <summary>True once in each silence. Deliveries in hand may fill the prefetch, so that is none.</summary>
        public bool CountTick()
        {
            lock (gate)
            {
                if (inHand == 0)
                    silentTicks++;
                return silentTicks == SilentTicksToNotice;
            }
        }
    }
}
