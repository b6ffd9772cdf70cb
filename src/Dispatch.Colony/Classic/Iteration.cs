namespace Dispatch.Colony.Classic;

/// <summary>Whose trails are reinforced.</summary>
internal enum Depositor
{
    /// <summary>The iteration's best solution.</summary>
    Iteration,

    /// <summary>The best solution so far.</summary>
    Global,

    /// <summary>The iteration's best, but the best so far every fifth time.</summary>
    Mixed,
}

/// <summary>
/// What an update rule sees of an iteration. <paramref name="Ranked"/> is best first, and empty if no ant finished.
/// </summary>
internal sealed record Iteration(
    Candidate[] Ranked,
    Candidate Best,
    bool HasNewBest = false,
    long Number = 0,
    double Progress = 0
)
{
    private const int MixedPeriod = 5;

    /// <summary>The solution that deposits in this iteration.</summary>
    public Candidate Pick(Depositor depositor)
    {
        var wantsIterationBest = depositor switch
        {
            Depositor.Iteration => true,
            Depositor.Mixed => Number % MixedPeriod != MixedPeriod - 1,
            _ => false,
        };
        return wantsIterationBest && Ranked.Length > 0 ? Ranked[0] : Best;
    }
}
