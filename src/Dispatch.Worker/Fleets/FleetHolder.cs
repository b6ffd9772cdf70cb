using Dispatch.Worker.Messaging;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Fleets;

/// <summary>
/// Holds a host's copy of its fleet. It claims the fleet from the store when asked, and drops a copy that can no
/// longer be trusted, so that the next step starts from what is stored.
/// </summary>
internal sealed partial class FleetHolder(string name, ILease lease, FleetServices services, CancellationToken stop)
{
    /// <summary>Null until the fleet is claimed, and again once it is dropped.</summary>
    public HeldFleet? Held { get; private set; }

    /// <summary>The lease is lost, or the worker is stopping.</summary>
    public bool IsEnding => stop.IsCancellationRequested || lease.Lost.IsCancellationRequested;

    /// <summary>The copy in memory, unless another worker has written the fleet since.</summary>
    public async Task<HeldFleet?> GetIfCurrentAsync()
    {
        if (Held is not null && !await Held.Durable.IsCurrentAsync())
            Drop();
        return Held;
    }

    /// <summary>The fleet as it is now stored. Call it only for a delivery, or for this host's backlog.</summary>
    public async Task<HeldFleet> GetOrClaimAsync(bool republishPlan = false)
    {
        if (await GetIfCurrentAsync() is { } current)
            return current;

        var durable = await DurableFleet.ClaimAsync(name, lease, services, republishPlan, stop);
        Held = new HeldFleet(durable, services, stop);
        return Held;
    }

    public void Drop() => Held = null;

    /// <summary>
    /// Runs a step, and returns its fault if it had one. After a fault the copy in memory may be half changed, so it
    /// is dropped. So is one that another worker has taken, which is no fault. Throws only if the host is ending.
    /// </summary>
    public async Task<Exception?> RunAsync(Func<Task> step, bool retryIfTaken = false)
    {
        while (true)
        {
            try
            {
                await step();
                return null;
            }
            catch (FleetTakenException)
            {
                LogTaken(services.Log, name);
                Drop();
                if (!retryIfTaken)
                    return null;
            }
            catch (Exception error) when (!IsEnding)
            {
                LogFault(services.Log, error, name);
                Drop();
                return error;
            }
        }
    }

    /// <summary>Runs a step that nobody waits for on the copy in memory, if there is one.</summary>
    public Task RunIfHeldAsync(Func<HeldFleet, Task> step) =>
        Held is { } fleet ? RunAsync(() => step(fleet)) : Task.CompletedTask;

    [LoggerMessage(20, LogLevel.Error, "Fleet {Fleet} failed, and goes back to what it last stored")]
    private static partial void LogFault(ILogger log, Exception error, string fleet);

    [LoggerMessage(
        23,
        LogLevel.Information,
        "Fleet {Fleet} was written by another worker, so this one's write was refused"
    )]
    private static partial void LogTaken(ILogger log, string fleet);
}
