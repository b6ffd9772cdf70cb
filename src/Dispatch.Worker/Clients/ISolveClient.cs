using Dispatch.Contracts.Solves;
using Dispatch.Worker.Failures;

namespace Dispatch.Worker.Clients;

/// <summary>Asks a running worker for one solve, through its broker or its HTTP address.</summary>
internal interface ISolveClient : IAsyncDisposable
{
    /// <summary>How long a client bears with silence before the first report, and with an outage after it.</summary>
    static readonly TimeSpan SilenceLimit = TimeSpan.FromSeconds(20);

    Task SendAsync(SolveRequest request, CancellationToken cancel);

    /// <summary>
    /// The solve's next report. Throws <see cref="UnreachableException"/> once the servers have been gone too long.
    /// </summary>
    Task<SolveReport> NextAsync();

    Task CancelAsync(string id);
}
