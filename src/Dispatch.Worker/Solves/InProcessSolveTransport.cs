using Dispatch.Contracts.Solves;

namespace Dispatch.Worker.Solves;

/// <summary>With no broker, tickets wait in this process, and nobody can ask by message.</summary>
internal sealed class InProcessSolveTransport(Action<SolveTicket> start) : ISolveTransport
{
    public Task QueueAsync(AcceptedSolve run, CancellationToken cancel)
    {
        foreach (var ticket in run.Tickets())
            start(ticket);
        return Task.CompletedTask;
    }

    public Task ReplyAsync(ReplyAddress replyTo, SolveReport report, CancellationToken cancel) => Task.CompletedTask;
}
