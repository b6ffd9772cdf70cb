namespace Dispatch.Colony.Classic;

/// <summary>
/// Builds whole solutions of one problem. An ant has its own scratch space and generator, and is used by one thread at
/// a time.
/// </summary>
internal interface IAnt
{
    /// <summary>No solution costs less, so one that costs this much ends the search.</summary>
    double LowerBound => double.NegativeInfinity;

    /// <summary>
    /// Builds the solution of the iteration's ant of this <paramref name="number"/>, from 0. It reads trails from
    /// <paramref name="colony"/> and keeps none itself, as it may join another colony's crew. Null if it got stuck, or
    /// <see cref="AntColony.IsOver"/> cut it short.
    /// </summary>
    Candidate? Build(AntColony colony, int number);

    /// <summary>
    /// Local search, on a solution that another ant may have built. A long one asks <see cref="AntColony.IsOver"/>
    /// every millisecond or so.
    /// </summary>
    Candidate Improve(AntColony colony, Candidate built);
}
