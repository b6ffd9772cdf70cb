namespace Dispatch.Colony;

/// <summary>
/// A solution as whole numbers, whose meaning its problem gives. Nobody changes <paramref name="Items"/> afterwards, so
/// threads may share it.
/// </summary>
internal sealed record Candidate(int[] Items, double Cost) : IComparable<Candidate>
{
    private const double LeastCost = 1e-9;

    /// <summary>A gain of less than this share of the cost could be rounding.</summary>
    private const double RelativeTolerance = 1e-13;

    /// <summary>
    /// What counts before cost, the most important first. For routes these are broken commitments, orders left out and
    /// vehicles.
    /// </summary>
    public (double, double, double) Shortfall { get; init; }

    /// <summary>1/L, where L is the cost. It stays finite when a solution costs nothing.</summary>
    public double Quality => 1 / Math.Max(Cost, LeastCost);

    /// <summary>A gain that could be rounding does not count.</summary>
    public bool IsBetterThan(Candidate other) =>
        Shortfall == other.Shortfall
            ? Cost < other.Cost - RelativeTolerance * Math.Abs(other.Cost)
            : CompareTo(other) < 0;

    public int CompareTo(Candidate? other) => (Shortfall, Cost).CompareTo((other!.Shortfall, other.Cost));
}
