using Dispatch.Contracts;
using Dispatch.Live;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>Gives the events to apply in place of a batch, one for each. It may be run again for the same events.</summary>
internal delegate Task<IncomingEvent[]> BatchStep(Fleet fleet, IncomingEvent[] batch, CancellationToken cancel);

/// <summary>What all fleets share. A fleet holds one of <paramref name="Cores"/> for each slice of search, and they are handed out in turn.</summary>
internal sealed record FleetServices(FleetStore Store, Outbox Outbox, SemaphoreSlim Cores, int Threads, ILogger Log)
{
    public List<BatchStep> BeforeBatch { get; } = [];
}

/// <summary>The fleets that this worker holds in memory.</summary>
internal sealed class FleetRegistry(FleetServices services) : IAsyncDisposable
{
    private readonly Dictionary<string, FleetHost> hosts = [];

    public FleetHost Of(string fleet)
    {
        lock (hosts) return hosts.TryGetValue(fleet, out var host) ? host : hosts[fleet] = new FleetHost(fleet, services);
    }

    public async Task StopSearchingAsync() => await Task.WhenAny(Task.WhenAll(All().Select(host => host.StopSearchingAsync())), Task.Delay(TimeSpan.FromSeconds(5)));

    public async ValueTask DisposeAsync() => await Task.WhenAll(All().Select(host => host.DisposeAsync().AsTask()));

    private FleetHost[] All()
    {
        lock (hosts) return [.. hosts.Values];
    }
}
