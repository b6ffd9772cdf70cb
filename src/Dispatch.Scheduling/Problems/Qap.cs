namespace Dispatch.Scheduling.Problems;

/// <summary>
/// The quadratic assignment problem: each object gets a location of its own, at the least sum of flow times distance.
/// There may be spare locations.
/// </summary>
internal sealed record Qap(string[] Objects, string[] Locations, double[][] Flows, double[][] Distances)
    : SchedulingInstance
{
    /// <summary>The linear term, by object and location.</summary>
    public double[][]? Costs { get; init; }

    /// <summary>Where each location is, if the file says so.</summary>
    public (double X, double Y)[]? Points { get; init; }

    public override double CostCeiling =>
        Flows.Sum(row => row.Sum()) * Distances.Max(row => row.Max()) + (Costs?.Sum(row => row.Max()) ?? 0);
}
