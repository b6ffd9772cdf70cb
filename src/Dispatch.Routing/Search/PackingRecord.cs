namespace Dispatch.Routing.Search;

/// <summary>
/// How well packed ants have lately foreseen the evaluator's prices. Where rules that they cannot see keep deciding,
/// they rest, for longer each time, and the ants that see every rule do the work.
/// </summary>
internal sealed class PackingRecord
{
    private const double MostShareMisjudged = 0.35;
    private const int FewestProposalsToTell = 50;

    // A rest, in batches.
    private const int ShortestRest = 4;
    private const int LongestRest = 64;

    private int proposals;
    private int misjudged;
    private int lastRest;
    private int restLeft;

    /// <summary>Whether packed ants should have the next batch.</summary>
    public bool TakeTurn()
    {
        if (restLeft == 0)
            return true;
        restLeft--;
        return false;
    }

    /// <summary>Leaves the next batches to the other ants, for the moves that only they make.</summary>
    public void GiveWay(int batches) => restLeft = Math.Max(restLeft, batches);

    public void Note(int moreProposals, int moreMisjudged)
    {
        proposals += moreProposals;
        misjudged += moreMisjudged;
        if (proposals < FewestProposalsToTell)
            return;

        var isPoor = misjudged > MostShareMisjudged * proposals;
        lastRest = isPoor ? Math.Clamp(2 * lastRest, ShortestRest, LongestRest) : 0;
        GiveWay(lastRest);
        proposals = 0;
        misjudged = 0;
    }
}
