using Dispatch.Worker.Telemetry;

namespace Dispatch.Worker.Fleets;

/// <summary>
/// Finds a thread for a fleet's computing. The pool grows by only a thread or two a second, so a few slow fleets that
/// took all of it would hold up every message.
/// </summary>
internal sealed class FleetThreads(int searchThreads)
{
    /// <summary>The pool starts with more than these beside the search's.</summary>
    private const int RepairsOnPool = 4;

    /// <summary>Beyond these the worker is overloaded, and more threads would not help.</summary>
    private const int MostOwnThreads = 64;

    private readonly InFlightCounter onPool = new();
    private readonly InFlightCounter onOwnThreads = new();

    /// <summary>
    /// Never runs the work on the caller's stack. A task that several fleets wait for resumes them one after another,
    /// so a slow one would keep the rest from waking.
    /// </summary>
    public async Task<T> RunAsync<T>(Func<T> work)
    {
        var isPoolShort = onPool.Count >= searchThreads + RepairsOnPool;
        var getsOwnThread = isPoolShort && onOwnThreads.Count < MostOwnThreads;
        var options = getsOwnThread ? TaskCreationOptions.LongRunning : TaskCreationOptions.None;

        using (getsOwnThread ? onOwnThreads.Enter() : onPool.Enter())
            return await Task.Factory.StartNew(work, CancellationToken.None, options, TaskScheduler.Default);
    }
}
