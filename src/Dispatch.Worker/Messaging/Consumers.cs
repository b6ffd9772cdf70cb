using MassTransit;

namespace Dispatch.Worker;

/// <summary>The queues that a running bus consumes.</summary>
internal sealed class Consumers(IBusControl bus)
{
    private readonly List<Consumer> all = [];

    /// <summary>The worker is not ready while an essential queue is not consumed.</summary>
    public bool AreConnected => !Disconnected().Exists(consumer => consumer.IsEssential);

    public async Task<IAsyncDisposable> ConnectAsync(
        string queue,
        Action<IReceiveEndpointConfigurator> configure,
        CancellationToken cancel,
        bool isEssential = true
    )
    {
        var consumer = new Consumer(this, queue, () => bus.ConnectReceiveEndpoint(queue, configure), isEssential);
        try
        {
            await consumer.Handle.Ready.WaitAsync(Buses.BrokerTimeout, cancel);
        }
        catch
        {
            await consumer.DisposeAsync();
            throw;
        }
        lock (all)
            all.Add(consumer);
        return consumer;
    }

    /// <summary>For when the broker is known to be back. Left alone, MassTransit waits up to 30 s between attempts, and gives up for good after a thousand.</summary>
    /// <param name="suspect">A queue that delivers nothing, whatever its consumer reports.</param>
    public Task ReviveAsync(string? suspect) =>
        Task.WhenAll(Disconnected(suspect).Select(consumer => consumer.RestartAsync()));

    private List<Consumer> Disconnected(string? suspect = null)
    {
        var healthy = bus.CheckHealth()
            .Endpoints.Values.Where(endpoint => endpoint.Status == BusHealthStatus.Healthy)
            .Select(endpoint => endpoint.InputAddress)
            .ToHashSet();
        lock (all)
            return all.FindAll(consumer =>
                consumer.Queue == suspect || !healthy.Contains(consumer.Handle.ReceiveEndpoint.InputAddress)
            );
    }

    private sealed class Consumer(
        Consumers owner,
        string queue,
        Func<HostReceiveEndpointHandle> connect,
        bool isEssential
    ) : IAsyncDisposable
    {
        private bool isDisposed;

        public HostReceiveEndpointHandle Handle { get; private set; } = connect();

        public string Queue => queue;

        public bool IsEssential => isEssential;

        public async Task RestartAsync()
        {
            await StopAsync();
            lock (owner.all)
            {
                if (isDisposed)
                    return;
                Handle = connect();
            }
            await Handle.Ready.WaitAsync(Buses.BrokerTimeout);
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

        private async Task StopAsync() =>
            await Handle
                .StopAsync(CancellationToken.None)
                .WaitAsync(Buses.BrokerTimeout)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
