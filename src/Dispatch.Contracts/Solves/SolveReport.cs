using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>How a solve stands: its progress, or its answer. The same object is a message and the body of a GET.</summary>
internal sealed record SolveReport(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Id,
    SolveStatus Status
)
{
    public const string Progressing = "solve.progress";
    public const string Completed = "solve.completed";
    public const string Failed = "solve.failed";

    [JsonPropertyOrder(-1)]
    public string Type =>
        !IsAnswer ? Progressing
        : Result is null ? Failed
        : Completed;

    [JsonIgnore]
    public bool IsAnswer => Status is not (SolveStatus.Queued or SolveStatus.Running);

    public double? Seconds { get; init; }
    public long? Iterations { get; init; }
    public double? Cost { get; init; }

    /// <summary>How many colonies have taken part, where several were asked for.</summary>
    public int? Workers { get; init; }
    public CostPoint[]? Convergence { get; init; }

    /// <summary>The best result so far, while there is no <see cref="Result"/>.</summary>
    public JsonElement? Best { get; init; }
    public JsonElement? Result { get; init; }

    /// <summary>The result in the request's format.</summary>
    public string? Text { get; init; }

    /// <summary>What the instance's reader would tell a user, such as the columns that it did not use.</summary>
    public string[]? Notes { get; init; }
    public InputError[]? Errors { get; init; }

    public static SolveReport Refusal(string? id, IEnumerable<InputError> errors) =>
        new(id, SolveStatus.Failed) { Errors = [.. errors] };
}

[JsonConverter(typeof(KebabEnumConverter<SolveStatus>))]
internal enum SolveStatus
{
    Queued,
    Running,
    Completed,
    Cancelled,
    Failed,
}

internal sealed record CostPoint(double Seconds, [property: JsonConverter(typeof(AmountConverter))] double Cost);
