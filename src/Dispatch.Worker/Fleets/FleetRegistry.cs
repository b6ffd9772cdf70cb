using Dispatch.Contracts;
using Dispatch.Live;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>What all fleets share. A fleet holds one of <paramref name="Cores"/> for each slice of search, and they are handed out in turn.</summary>
internal sealed record FleetServices(
    FleetStore Store,
    ParkedEvents Parked,
    SemaphoreSlim Cores,
    FleetOptions Options,
    Limits Limits,
    TimeSpan IdleLife,
    Readiness Readiness,
    WorkerMetrics Metrics,
    ILogger Log
)
{
    /// <summary>Batches that are being applied, stored or published.</summary>
    public Headcount Batches { get; } = new();

    /// <summary>Of those, the ones that are being applied.</summary>
    public Headcount Repairs { get; } = new();

    public Headcount Searches { get; } = new();

    /// <summary>A batch never waits for a core, but the searches leave one free for it.</summary>
    public int SpareCores => Options.Threads - Batches.Count - Searches.Count;
}

/// <summary>The fleets that this worker holds in memory.</summary>
internal sealed class FleetRegistry(FleetServices services) : IAsyncDisposable
{
    private readonly Dictionary<string, FleetHost> hosts = [];
    private readonly CancellationTokenSource stop = new();

    /// <summary>Work that came under a lease takes its place in the fleet's order at once. It is left undone if that lease is lost.</summary>
    public T Post<T>(string fleet, ILease lease, T work)
        where T : Work
    {
        lock (hosts)
        {
            if (!hosts.TryGetValue(fleet, out var host) || host.Lease != lease)
                host = hosts[fleet] = new FleetHost(fleet, lease, services, TryRelease, stop.Token);
            host.Post(work);
        }
        return work;
    }

    /// <summary>Null unless this worker holds the fleet as it is now stored.</summary>
    public async Task<Reply?> AskIfHeldAsync(string fleet, Question question, byte[] argument, CancellationToken cancel)
    {
        var asking = new Asking(question, argument, MayClaim: false);
        lock (hosts)
        {
            if (!hosts.TryGetValue(fleet, out var host))
                return null;
            host.Post(asking);
        }
        return await asking.Done.WaitAsync(cancel);
    }

    public Plan[] Plans() => [.. All().Select(host => host.Plan).OfType<Plan>()];

    public async Task StopSearchingAsync() =>
        await Task.WhenAny(
            Task.WhenAll(All().Select(host => host.StopSearchingAsync())),
            Task.Delay(TimeSpan.FromSeconds(4))
        );

    public async ValueTask DisposeAsync()
    {
        var running = Task.WhenAll(All().Select(host => host.Running));
        await stop.CancelAsync();
        await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(2)));
    }

    /// <summary>Decided under the lock that posting takes, so that no work is left with a host that has ended.</summary>
    private bool TryRelease(FleetHost host)
    {
        lock (hosts)
        {
            if (host.HasWork)
                return false;
            if (hosts.GetValueOrDefault(host.Name) == host)
                hosts.Remove(host.Name);
            return true;
        }
    }

    private FleetHost[] All()
    {
        lock (hosts)
            return [.. hosts.Values];
    }
}
