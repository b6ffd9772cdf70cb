namespace Dispatch.Worker.Configuration;

/// <summary>A worker's caps on static solves.</summary>
internal sealed record SolveLimits
{
    /// <summary>How many run at once on this worker. The default is one for each thread, and at least two.</summary>
    public int? AtOnce { get; init; }

    /// <summary>How many may wait, on all workers together.</summary>
    public int MostQueued { get; init; } = 256;

    /// <summary>How long one may search.</summary>
    public double MostSeconds { get; init; } = 3600;
}
