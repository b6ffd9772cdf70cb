using System.Text.Json.Serialization;

namespace Dispatch.Messages;

/// <summary>A checked solution. Which of its fields hold the solution depends on the kind of problem.</summary>
/// <remarks>Its record lives with the file formats, out of the generator's sight, so it is written by hand.</remarks>
public sealed class SolveResult : WireObject
{
    /// <summary>The kind of problem, such as <c>cvrp</c>.</summary>
    public string Problem { get; init; } = "";

    /// <summary>The objective's value.</summary>
    public double Cost { get; init; }

    /// <summary>The solution breaks no rule.</summary>
    public bool Feasible { get; init; }

    /// <summary>The timed routes, for an instance of vehicles and orders, or of cities.</summary>
    public PlanUpdated? Plan { get; init; }

    /// <summary>The algorithm that found it.</summary>
    [JsonIgnore, JsonPropertyName("More.algorithm")]
    public string? Algorithm => GetField<string?>("algorithm");

    /// <summary>The rules that it breaks, for people.</summary>
    [JsonIgnore, JsonPropertyName("More.violations")]
    public IReadOnlyList<string> Violations => GetField<IReadOnlyList<string>>("violations") ?? [];

    /// <summary>It is proved that no solution costs less.</summary>
    [JsonIgnore, JsonPropertyName("More.optimal")]
    public bool? Optimal => GetField<bool?>("optimal");

    /// <summary>No solution costs less than this.</summary>
    [JsonIgnore, JsonPropertyName("More.lowerBound")]
    public double? LowerBound => GetField<double?>("lowerBound");

    /// <summary>What was minimised, where the problem has a choice.</summary>
    [JsonIgnore, JsonPropertyName("More.objective")]
    public string? Objective => GetField<string?>("objective");

    /// <summary>A remark for people.</summary>
    [JsonIgnore, JsonPropertyName("More.note")]
    public string? Note => GetField<string?>("note");

    /// <summary>Whether it started from an earlier solve, where that was asked for.</summary>
    [JsonIgnore, JsonPropertyName("More.warm")]
    public bool? Warm => GetField<bool?>("warm");

    /// <summary>How long the solve took.</summary>
    [JsonIgnore, JsonPropertyName("More.seconds")]
    public double? Seconds => GetField<double?>("seconds");

    /// <summary>How many iterations the solve made.</summary>
    [JsonIgnore, JsonPropertyName("More.iterations")]
    public long? Iterations => GetField<long?>("iterations");

    /// <summary>The cost that a verified file claims.</summary>
    [JsonIgnore, JsonPropertyName("More.statedCost")]
    public double? StatedCost => GetField<double?>("statedCost");

    /// <summary>A tour's cities in order. A file's numbers are read as text.</summary>
    [JsonIgnore, JsonPropertyName("More.tour")]
    public IReadOnlyList<string>? Tour => GetField<IReadOnlyList<string>?>("tour");

    /// <summary>The routes of a routing problem.</summary>
    [JsonIgnore, JsonPropertyName("More.routes")]
    public IReadOnlyList<SolveResultRoute>? Routes => GetField<IReadOnlyList<SolveResultRoute>?>("routes");

    /// <summary>A path's nodes in order.</summary>
    [JsonIgnore, JsonPropertyName("More.path")]
    public IReadOnlyList<string>? Path => GetField<IReadOnlyList<string>?>("path");

    /// <summary>Where each object of an assignment goes, from 1.</summary>
    [JsonIgnore, JsonPropertyName("More.assignment")]
    public IReadOnlyList<int>? Assignment => GetField<IReadOnlyList<int>?>("assignment");

    /// <summary>The jobs in order, from 1.</summary>
    [JsonIgnore, JsonPropertyName("More.sequence")]
    public IReadOnlyList<int>? Sequence => GetField<IReadOnlyList<int>?>("sequence");

    /// <summary>When each job's operations start.</summary>
    [JsonIgnore, JsonPropertyName("More.starts")]
    public IReadOnlyList<IReadOnlyList<double>>? Starts => GetField<IReadOnlyList<IReadOnlyList<double>>?>("starts");

    /// <summary>When and where each job is worked on.</summary>
    [JsonIgnore, JsonPropertyName("More.schedule")]
    public IReadOnlyList<SolveResultBooking>? Schedule => GetField<IReadOnlyList<SolveResultBooking>?>("schedule");

    /// <summary>Where each object of an assignment goes, by name.</summary>
    [JsonIgnore, JsonPropertyName("More.placements")]
    public IReadOnlyList<SolveResultPlacement>? Placements =>
        GetField<IReadOnlyList<SolveResultPlacement>?>("placements");

    /// <summary>The orders or customers that are in no route.</summary>
    [JsonIgnore, JsonPropertyName("More.unassigned")]
    public IReadOnlyList<string> Unassigned => GetField<IReadOnlyList<string>>("unassigned") ?? [];

    /// <summary>Other good solutions, best first.</summary>
    [JsonIgnore, JsonPropertyName("More.alternatives")]
    public IReadOnlyList<SolveResult>? Alternatives => GetField<IReadOnlyList<SolveResult>?>("alternatives");

    /// <summary>In an alternative: the share of its decisions that the best solution does not have.</summary>
    [JsonIgnore, JsonPropertyName("More.difference")]
    public double? Difference => GetField<double?>("difference");
}
