using Dispatch.Contracts.Solves;

namespace Dispatch.Worker.Solves;

/// <summary>Carries a run's tickets to whoever is free, and reports to whoever asked.</summary>
internal interface ISolveTransport
{
    Task QueueAsync(AcceptedSolve run, CancellationToken cancel);

    Task ReplyAsync(ReplyAddress replyTo, SolveReport report, CancellationToken cancel);
}
