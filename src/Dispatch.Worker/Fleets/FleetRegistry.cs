using Dispatch.Contracts.Plans;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Messaging;

namespace Dispatch.Worker.Fleets;

/// <summary>The fleets that this worker has in memory, each run by a <see cref="FleetHost"/>.</summary>
internal sealed class FleetRegistry(FleetServices services) : IAsyncDisposable
{
    // A server that is down must not keep the worker from stopping.
    private static readonly TimeSpan StopSearchingTimeout = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, FleetHost> hosts = [];
    private readonly CancellationTokenSource stop = new();

    /// <summary>
    /// A command that came under a lease takes its place in the fleet's order at once. It is never completed if that
    /// lease is lost first.
    /// </summary>
    public Task<T> PostAsync<T>(string fleet, ILease lease, FleetCommand<T> command)
    {
        lock (hosts)
        {
            if (!hosts.TryGetValue(fleet, out var host) || host.Lease != lease)
            {
                host = new FleetHost(fleet, lease, services, TryRelease, stop.Token);
                hosts[fleet] = host;
            }
            host.Post(command);
        }
        return command.Done;
    }

    /// <summary>Null unless this worker holds the fleet as it is now stored.</summary>
    public async Task<Reply?> AskIfHeldAsync(string fleet, Question question, byte[] argument, CancellationToken cancel)
    {
        var command = new AnswerQuestion(question, argument, mayClaim: false);
        lock (hosts)
        {
            if (!hosts.TryGetValue(fleet, out var host))
                return null;
            host.Post(command);
        }
        return await command.Done.WaitAsync(cancel);
    }

    /// <summary>The latest plan of each fleet that has one.</summary>
    public Plan[] Plans() => [.. AllHosts().Select(host => host.Plan).OfType<Plan>()];

    /// <summary>The number of events in the stored backlog of each fleet that has one.</summary>
    public IEnumerable<(string Fleet, long Figure)> Backlogs() =>
        AllHosts().Where(host => host.Backlog > 0).Select(host => (host.Name, host.Backlog));

    /// <summary>1 for each fleet that is stalled.</summary>
    public IEnumerable<(string Fleet, long Figure)> Stalls() =>
        AllHosts().Where(host => host.IsStalled).Select(host => (host.Name, 1L));

    /// <summary>Adds the gauges that name the fleets in trouble.</summary>
    public void Observe()
    {
        services.Metrics.ObserveByFleet("dispatch.backlog.events", "Events that wait in the store", Backlogs);
        services.Metrics.ObserveByFleet("dispatch.fleet.stalled", "1 while a fleet cannot go on", Stalls);
    }

    /// <summary>Has every fleet store its best plan and its trails. Events are still applied afterwards.</summary>
    public async Task StopSearchingAsync()
    {
        List<Task> stopped = [];
        foreach (var host in AllHosts())
        {
            var command = new StopSearching();
            host.Post(command);
            stopped.Add(command.Done);
        }
        await Task.WhenAll(stopped).EndsWithinAsync(StopSearchingTimeout, services.Clock);
    }

    public async ValueTask DisposeAsync()
    {
        var running = Task.WhenAll(AllHosts().Select(host => host.Running));
        await stop.CancelAsync();
        await running.EndsWithinAsync(StopTimeout, services.Clock);
    }

    /// <summary>Decided under the lock that posting takes, so that no work is left with a host that ended.</summary>
    private bool TryRelease(FleetHost host)
    {
        lock (hosts)
        {
            if (host.HasWork)
                return false;

            // A host under a newer lease may have taken its place.
            if (hosts.GetValueOrDefault(host.Name) == host)
                hosts.Remove(host.Name);
            return true;
        }
    }

    private FleetHost[] AllHosts()
    {
        lock (hosts)
            return [.. hosts.Values];
    }
}
