using System.Text.Json.Serialization;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Writing;
using Dispatch.Formats.Problems;
using Dispatch.Scheduling.Checking;

namespace Dispatch.Formats.Results;

/// <summary>
/// A checked solution, as it is written in JSON. Each kind of problem fills in only its own part. Nodes are numbers
/// where the file numbers them, and text in Dispatch's own format.
/// </summary>
internal sealed record Result(
    string Problem,
    [property: JsonConverter(typeof(AmountConverter))] double Cost,
    string[] Violations
)
{
    /// <summary>Null for a solution that was only verified.</summary>
    [JsonPropertyOrder(-1)]
    public string? Algorithm { get; init; }

    public bool Feasible => Violations.Length == 0;

    /// <summary>It is proved that no solution costs less.</summary>
    public bool? Optimal { get; init; }

    public double? LowerBound { get; init; }

    /// <summary>By name, where the problem has several, so that a check needs no flag.</summary>
    public string? Objective { get; init; }

    public string? Note { get; init; }

    /// <summary>Whether it started from an earlier solve, where that was asked for.</summary>
    public bool? Warm { get; init; }

    public double? Seconds { get; init; }

    public long? Iterations { get; init; }

    /// <summary>The cost that a verified file claims.</summary>
    public double? StatedCost { get; init; }

    public object[]? Tour { get; init; }

    public ResultRoute[]? Routes { get; init; }

    public string[]? Path { get; init; }

    /// <summary>Each object's location, counted from 1.</summary>
    public int[]? Assignment { get; init; }

    /// <summary>The jobs in order, counted from 1.</summary>
    public int[]? Sequence { get; init; }

    /// <summary>A shop's starting times, by job and operation.</summary>
    public double[][]? Starts { get; init; }

    public Booking[]? Schedule { get; init; }

    public Placement[]? Placements { get; init; }

    public object[] Unassigned { get; init; } = [];

    /// <summary>The routes with their times, for a problem in Dispatch's own format.</summary>
    public Plan? Plan { get; init; }

    /// <summary>Other good solutions, best first.</summary>
    public Result[]? Alternatives { get; init; }

    /// <summary>In an alternative: the share of its decisions that the best solution does not have.</summary>
    public double? Difference { get; init; }

    /// <summary>Why each unassigned order is left out.</summary>
    [JsonIgnore]
    public Unassigned[] Reasons { get; init; } = [];

    /// <summary>The best cost over time.</summary>
    [JsonIgnore]
    public ConvergencePoint[] Convergence { get; init; } = [];
}

/// <summary>The best cost that a search had found after this many seconds.</summary>
internal sealed record ConvergencePoint(double Seconds, double Cost);

/// <summary>A route of a result, as a list of nodes. <paramref name="Vehicle"/> counts from 1.</summary>
internal sealed record ResultRoute(
    int Vehicle,
    object[] Stops,
    double Departure,
    [property: JsonConverter(typeof(AmountConverter))] double Cost,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int Shift
)
{
    /// <summary>The vehicle's name for people. Vehicles that are all alike are numbered with no gaps.</summary>
    public string VehicleName(RoutingProblem problem) =>
        problem.HasIdenticalVehicles ? Vehicle.ToString() : problem.Vehicles[Vehicle - 1].Id;
}
