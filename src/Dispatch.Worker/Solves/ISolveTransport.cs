using Dispatch.Contracts;

namespace Dispatch.Worker;

/// <summary>Carries a run's tickets to whoever is free, and reports to whoever asked.</summary>
internal interface ISolveTransport
{
    Task QueueAsync(AcceptedSolve run, CancellationToken cancel);

    Task ReplyAsync(ReplyAddress replyTo, SolveReport report, CancellationToken cancel);
}
