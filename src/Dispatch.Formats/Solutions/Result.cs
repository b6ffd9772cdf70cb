using System.Text.Json.Serialization;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>A checked solution. Nodes are numbers where the file numbers them, and text in Dispatch's own format.</summary>
internal sealed record Result(string Problem, [property: JsonConverter(typeof(AmountConverter))] double Cost, string[] Violations)
{
    [JsonPropertyOrder(-1)]
    public string? Algorithm { get; init; }
    public bool Feasible => Violations.Length == 0;
    public double? Seconds { get; init; }
    public long? Iterations { get; init; }

    /// <summary>The cost that a verified file claims.</summary>
    public double? StatedCost { get; init; }
    public object[]? Tour { get; init; }
    public ResultRoute[]? Routes { get; init; }
    public object[] Unassigned { get; init; } = [];
    public Plan? Plan { get; init; }

    [JsonIgnore]
    public Unassigned[] Reasons { get; init; } = [];
}

internal sealed record ResultRoute(
    int Vehicle,
    object[] Stops,
    double Departure,
    [property: JsonConverter(typeof(AmountConverter))] double Cost,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int Shift);
