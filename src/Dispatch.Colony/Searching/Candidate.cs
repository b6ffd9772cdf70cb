namespace Dispatch.Colony;

/// <summary>A solution as whole numbers, whose meaning its problem gives. Nobody changes <paramref name="Items"/> afterwards, so threads may share it.</summary>
internal sealed record Candidate(int[] Items, double Cost) : IComparable<Candidate>
{
    /// <summary>What counts before cost, the weightiest first, such as orders left out.</summary>
    public (double, double, double) Shortfall { get; init; }

    /// <summary>1/L, which stays finite when a solution costs nothing.</summary>
    public double Quality => 1 / Math.Max(Cost, 1e-9);

    /// <summary>A gain that could be rounding does not count.</summary>
    public bool IsBetterThan(Candidate other) =>
        Shortfall == other.Shortfall ? Cost < other.Cost - 1e-13 * Math.Abs(other.Cost) : CompareTo(other) < 0;

    public int CompareTo(Candidate? other) => (Shortfall, Cost).CompareTo((other!.Shortfall, other.Cost));
}
