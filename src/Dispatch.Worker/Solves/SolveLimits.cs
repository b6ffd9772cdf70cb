namespace Dispatch.Worker;

/// <summary>A worker's caps on static solves.</summary>
internal sealed record SolveLimits
{
    /// <summary>How many run at once on this worker. The default is one for each of its threads, and at least two.</summary>
    public int? AtOnce { get; init; }

    /// <summary>How many may wait, on all workers together.</summary>
    public int MostQueued { get; init; } = 256;
    public double MostSeconds { get; init; } = 3600;
}
