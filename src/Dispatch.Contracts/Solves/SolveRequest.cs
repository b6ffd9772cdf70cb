using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>What a client sends to the solves exchange. Written as JSON, it is valid input again.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(SolveRequest), "solve.requested")]
[JsonDerivedType(typeof(SolveCancellation), "solve.cancelled")]
internal abstract record SolveOrder
{
    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, Json.Options);
}

/// <summary>Stops the latest solve with this id, which then answers with its best so far.</summary>
internal sealed record SolveCancellation(string Id) : SolveOrder;

/// <summary>A static problem, with <c>solve</c>'s flags as fields. <paramref name="Instance"/> is a file's text, or a JSON instance.</summary>
internal sealed record SolveRequest([property: JsonPropertyOrder(1)] JsonElement Instance) : SolveOrder
{
    public string? Id { get; init; }

    /// <summary>The instance is a file's bytes in base64, as a workbook must be.</summary>
    public bool? Base64 { get; init; }
    public SolveTable? Table { get; init; }
    public string? Problem { get; init; }
    public Rounding? Rounding { get; init; }
    public int? Vehicles { get; init; }
    public int? Index { get; init; }
    public string? Algorithm { get; init; }
    public Dictionary<string, string>? Set { get; init; }
    public SolveObjective? Objective { get; init; }
    public double? Time { get; init; }
    public long? Iterations { get; init; }
    public long? Seed { get; init; }
    public int? Threads { get; init; }
    public int? Alternatives { get; init; }

    /// <summary>Colonies that go out as messages of their own, for any worker to take.</summary>
    public int? Workers { get; init; }
    public string? WarmKey { get; init; }
    public bool? Progress { get; init; }

    /// <summary>The answer also carries the result written in this format.</summary>
    public string? Format { get; init; }
}

/// <summary>The flags of an order table. <see cref="Vehicles"/> is a table of them, in base64.</summary>
internal sealed record SolveTable
{
    public string? Vehicles { get; init; }
    public string? Capacity { get; init; }
    public string? Shift { get; init; }
    public string? Depot { get; init; }
    public double? Kmh { get; init; }
    public string? Date { get; init; }
    public string? TimeZone { get; init; }
    public string? DateOrder { get; init; }
    public string? DecimalMark { get; init; }
}
