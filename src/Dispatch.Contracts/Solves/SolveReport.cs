using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Solves;

/// <summary>How a solve stands: its progress, or its answer. It is both a message and the body of a GET.</summary>
/// <param name="Id">The request's id, if it could be read.</param>
/// <param name="Status">How far the solve has come.</param>
// MassTransit's clients tell messages apart by class, so each type of report has one.
[Public("SolveProgress", "SolveCompleted", "SolveFailed")]
internal sealed record SolveReport(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Id,
    SolveStatus Status
)
{
    public const string Progressing = "solve.progress";
    public const string Completed = "solve.completed";
    public const string Failed = "solve.failed";

    /// <summary><c>solve.progress</c>, <c>solve.completed</c> or <c>solve.failed</c>.</summary>
    [JsonPropertyOrder(-1)]
    public string Type
    {
        get
        {
            if (!IsAnswer)
                return Progressing;
            return Result is null ? Failed : Completed;
        }
    }

    [JsonIgnore]
    public bool IsAnswer => Status is not (SolveStatus.Queued or SolveStatus.Running);

    /// <summary>How long it has run.</summary>
    public double? Seconds { get; init; }

    /// <summary>How many iterations it has made.</summary>
    public long? Iterations { get; init; }

    /// <summary>The cost of its best solution so far.</summary>
    public double? Cost { get; init; }

    /// <summary>How many colonies have taken part, where several were asked for.</summary>
    public int? Workers { get; init; }

    /// <summary>The best cost over time.</summary>
    public CostPoint[]? Convergence { get; init; }

    /// <summary>The best result so far, while there is no <see cref="Result"/>.</summary>
    [PublicType("SolveResult")]
    public JsonElement? Best { get; init; }

    /// <summary>The best solution that was found, once the solve has ended.</summary>
    [PublicType("SolveResult")]
    public JsonElement? Result { get; init; }

    /// <summary>The result in the request's format.</summary>
    public string? Text { get; init; }

    /// <summary>What the instance's reader would tell a user, such as the columns that it did not use.</summary>
    public string[]? Notes { get; init; }

    /// <summary>If it failed: everything that was wrong.</summary>
    public InputError[]? Errors { get; init; }

    public static SolveReport Refusal(string? id, IEnumerable<InputError> errors) =>
        new(id, SolveStatus.Failed) { Errors = [.. errors] };
}

/// <summary>How far a solve has come.</summary>
[JsonConverter(typeof(KebabEnumConverter<SolveStatus>))]
internal enum SolveStatus
{
    Queued,
    Running,
    Completed,
    Cancelled,
    Failed,
}

/// <summary>The best cost at one moment of a solve.</summary>
/// <param name="Seconds">Since the solve began.</param>
/// <param name="Cost">The best cost until then.</param>
[Public("SolveCostPoint")]
internal sealed record CostPoint(double Seconds, [property: JsonConverter(typeof(AmountConverter))] double Cost);
