using System.Threading.Channels;
using Dispatch.Contracts;

namespace Dispatch.Worker;

/// <summary>Hands a fleet's messages to its open streams, and never waits for one.</summary>
internal sealed class Broadcast
{
    private readonly List<Subscription> subscriptions = [];

    public Subscription Subscribe(string fleet)
    {
        var subscription = new Subscription(fleet, this);
        lock (subscriptions) subscriptions.Add(subscription);
        return subscription;
    }

    public void Publish(Outgoing outgoing)
    {
        lock (subscriptions)
        {
            foreach (var subscription in subscriptions.Where(subscription => subscription.Fleet == outgoing.Message.Fleet)) subscription.Add(outgoing);
        }
    }

    /// <summary>A reader that falls behind loses its oldest messages, and always keeps the newest plan.</summary>
    internal sealed class Subscription(string fleet, Broadcast owner) : IDisposable
    {
        private const int MostMessages = 20_000, MostPlans = 16;
        private readonly Channel<bool> signal = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
        private readonly List<Outgoing> backlog = [];
        private int plans;

        public string Fleet => fleet;

        public async Task<Outgoing[]> TakeAsync(CancellationToken cancel)
        {
            await signal.Reader.ReadAsync(cancel);
            lock (backlog)
            {
                Outgoing[] taken = [.. backlog];
                backlog.Clear();
                plans = 0;
                return taken;
            }
        }

        public void Add(Outgoing outgoing)
        {
            lock (backlog)
            {
                if (outgoing.Message is Plan && ++plans > MostPlans) plans -= backlog.RemoveAll(old => old.Message is Plan);
                if (backlog.Count >= MostMessages) backlog.RemoveAt(backlog.FindIndex(old => old.Message is not Plan));
                backlog.Add(outgoing);
            }
            signal.Writer.TryWrite(true);
        }

        public void Dispose()
        {
            lock (owner.subscriptions) owner.subscriptions.Remove(this);
        }
    }
}
