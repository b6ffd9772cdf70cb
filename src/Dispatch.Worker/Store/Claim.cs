namespace Dispatch.Worker.Store;

/// <summary>
/// One worker's hold on a fleet, from loading it until dropping it. <paramref name="Predecessor"/> is the head that it
/// loaded. Each head names its claim, which is how a store that has lost writes is told from a takeover.
/// </summary>
internal sealed record Claim(Guid Id, Head? Predecessor)
{
    /// <summary>
    /// Given a head other than the one that this claim last wrote: whether the claim's copy has every event that the
    /// head stands for. Heads are never deleted, and a worker that takes over writes under a new claim.
    /// </summary>
    public bool Supersedes(Head? found)
    {
        if (found is null || found.Claim == Id || found == Predecessor)
            return true;

        var isOfPredecessor = found.Claim is not null && found.Claim == Predecessor?.Claim;
        return isOfPredecessor && found.EventsApplied <= Predecessor!.EventsApplied;
    }
}
