using MassTransit;

namespace Dispatch.Worker;

/// <summary>The queues that a running bus consumes.</summary>
internal sealed class Consumers(IBusControl bus)
{
    private readonly List<Consumer> all = [];

    /// <summary>The worker is not ready while an essential queue is not consumed.</summary>
    public bool AreConnected => !Disconnected().Exists(consumer => consumer.IsEssential);

    public async Task<IAsyncDisposable> ConnectAsync(string queue, Action<IReceiveEndpointConfigurator> configure, CancellationToken cancel, bool isEssential = true)
    {
        var consumer = new Consumer(this, () => bus.ConnectReceiveEndpoint(queue, configure), isEssential);
        try
        {
            await consumer.Handle.Ready.WaitAsync(Buses.Patience, cancel);
        }
        catch
        {
            await consumer.DisposeAsync();
            throw;
        }
        lock (all) all.Add(consumer);
        return consumer;
    }

    /// <summary>For when the broker is known to be back. Left alone, MassTransit waits up to 30 s between attempts, and gives up for good after a thousand.</summary>
    public Task ReviveAsync() => Task.WhenAll(Disconnected().Select(consumer => consumer.RestartAsync()));

    private List<Consumer> Disconnected()
    {
        var healthy = bus.CheckHealth().Endpoints.Values.Where(endpoint => endpoint.Status == BusHealthStatus.Healthy).Select(endpoint => endpoint.InputAddress).ToHashSet();
        lock (all) return all.FindAll(consumer => !healthy.Contains(consumer.Handle.ReceiveEndpoint.InputAddress));
    }

    private sealed class Consumer(Consumers owner, Func<HostReceiveEndpointHandle> connect, bool isEssential) : IAsyncDisposable
    {
        private bool isDisposed;

        public HostReceiveEndpointHandle Handle { get; private set; } = connect();

        public bool IsEssential => isEssential;

        public async Task RestartAsync()
        {
            await StopAsync();
            lock (owner.all)
            {
                if (isDisposed) return;
                Handle = connect();
            }
            await Handle.Ready.WaitAsync(Buses.Patience);
        }

        public async ValueTask DisposeAsync()
        {
            lock (owner.all)
            {
                isDisposed = true;
                owner.all.Remove(this);
            }
            await StopAsync();
        }

        private async Task StopAsync() => await Handle.StopAsync(CancellationToken.None).WaitAsync(Buses.Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
