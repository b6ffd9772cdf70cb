namespace Dispatch.Worker.Solves;

/// <summary>A request that a worker has accepted, also called a run. It is stored under these property names.</summary>
/// <param name="Key">Ours, and unique.</param>
/// <param name="Id">The client's, which it may use again. The key, if it gave none.</param>
/// <param name="Colonies">How many search at once, each on whichever worker is free.</param>
/// <param name="WantsProgress">Progress goes to <paramref name="ReplyTo"/>, as well as the answer.</param>
/// <param name="ReplyTo">Null unless the request came as a message that asks for a reply.</param>
internal sealed record AcceptedSolve(string Key, string Id, int Colonies, bool WantsProgress, ReplyAddress? ReplyTo)
{
    public IEnumerable<SolveTicket> Tickets() =>
        Enumerable.Range(0, Colonies).Select(colony => new SolveTicket(this, colony));
}

/// <summary>The task of running one colony of a run: a message on the work queue.</summary>
internal sealed record SolveTicket(AcceptedSolve Run, int Colony);
