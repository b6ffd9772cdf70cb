namespace Dispatch.Scheduling.Problems;

/// <summary>
/// An assignment or scheduling problem in the user's own units. Jobs, machines and the like count from 0 here.
/// </summary>
internal abstract record SchedulingInstance
{
    /// <summary>Whole numbers up to here are exact as doubles, which is how results carry them.</summary>
    public const double LargestCost = 9e15;

    /// <summary>No solution costs more than this.</summary>
    public abstract double CostCeiling { get; }

    /// <summary>The names of things that a file only counts.</summary>
    public static string[] NumberedNames(int count, int first = 1) =>
        [.. Enumerable.Range(first, count).Select(number => number.ToString())];
}
