using Dispatch.Worker.Clocks;

namespace Dispatch.Worker.Fleets;

/// <summary>
/// Looks for fleets in memory that Redis has lost. A busy fleet finds that out by its next write, but an idle one would
/// leave memory with the last good copy.
/// </summary>
internal sealed class StoreWatch : IAsyncDisposable
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(2);

    /// <summary>Before it answers anything, a fleet compares itself with the store, and writes itself back.</summary>
    private static readonly Question Nothing = new("nothing", NeedsPlanner: false, _ => null);

    private readonly FleetServices services;
    private readonly FleetRegistry fleets;
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    public StoreWatch(FleetServices services, FleetRegistry fleets)
    {
        this.services = services;
        this.fleets = fleets;
        running = RunAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
    }

    private async Task RunAsync()
    {
        while (true)
        {
            await Task.Delay(BetweenLooks, services.Clock, stop.Token);

            // The fleets report outages and damage themselves, and the next look tries again.
            var looks = Task.WhenAll(fleets.Plans().Select(plan => LookAsync(plan.Fleet, plan.Version)));
            await looks.WaitAsync(stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>A write that is under way looks like a loss too, and the fleet then finds nothing wrong.</summary>
    private async Task LookAsync(string fleet, long version)
    {
        if (await services.Store.HeadAsync(fleet) is { } stored && stored.Version >= version)
            return;

        using var longestWait = new Deadline(BetweenLooks, services.Clock, stop.Token);
        await fleets.AskIfHeldAsync(fleet, Nothing, argument: [], longestWait.Token);
    }
}
