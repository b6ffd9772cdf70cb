using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>VROOM's codes. The last is that of its HTTP server.</summary>
internal enum VroomCode
{
    Done,
    Internal,
    Input,
    Routing,
    TooLarge,
}

/// <summary>An answer in VROOM's format. <see cref="Notes"/> is Dispatch's addition, and is there only if something was estimated or changed.</summary>
internal sealed record VroomAnswer(VroomCode Code)
{
    private const int MostErrors = 10;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters =
        {
            new JsonStringEnumConverter<VroomStepType>(JsonNamingPolicy.SnakeCaseLower),
            new JsonStringEnumConverter<VroomCause>(JsonNamingPolicy.SnakeCaseLower),
        },
    };

    public string? Error { get; init; }
    public VroomSummary? Summary { get; init; }
    public VroomUnassigned[]? Unassigned { get; init; }
    public VroomRoute[]? Routes { get; init; }
    public string[]? Notes { get; init; }

    /// <summary>Turns a fault of the request, of the road server or of the plan into an answer.</summary>
    public static VroomAnswer Catching(Func<VroomAnswer> answer)
    {
        try
        {
            return answer();
        }
        catch (InputException bad)
        {
            return new(VroomCode.Input)
            {
                Error =
                    string.Join("; ", bad.Errors.Take(MostErrors))
                    + (bad.Errors.Count > MostErrors ? "; and more" : ""),
            };
        }
        catch (Exception failure) when (failure is RoadServerException or UnreachableException)
        {
            return new(failure is RoadServerException ? VroomCode.Routing : VroomCode.Internal)
            {
                Error = failure.Message,
            };
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Options);
}

/// <summary>What a route and the summary have in common. <see cref="Amount"/> is the old name of <see cref="Delivery"/>.</summary>
internal record VroomTotals(
    double Cost,
    long Setup,
    long Service,
    long Duration,
    long WaitingTime,
    int Priority,
    VroomViolation[] Violations
)
{
    public double[]? Delivery { get; init; }
    public double[]? Amount => Delivery;
    public double[]? Pickup { get; init; }
    public long? Distance { get; init; }
}

internal sealed record VroomSummary : VroomTotals
{
    public VroomSummary(VroomTotals totals)
        : base(totals) { }

    public required int Routes { get; init; }
    public required int Unassigned { get; init; }
    public required VroomTimes ComputingTimes { get; init; }
}

/// <summary>In milliseconds.</summary>
internal sealed record VroomTimes(long Loading, long Solving, long Routing);

internal sealed record VroomUnassigned(
    ulong Id,
    VroomStepType Type,
    string? Description,
    double[]? Location,
    int? LocationIndex
);

internal sealed record VroomRoute : VroomTotals
{
    public VroomRoute(VroomTotals totals)
        : base(totals) { }

    [JsonPropertyOrder(-1)]
    public required ulong Vehicle { get; init; }
    public string? Description { get; init; }

    [JsonPropertyOrder(1)]
    public required VroomRouteStep[] Steps { get; init; }

    [JsonPropertyOrder(2)]
    public string? Geometry { get; init; }
}

/// <summary>
/// <paramref name="Duration"/> and <see cref="Distance"/> are running totals of driving,
/// and <see cref="Job"/> is the old name of a task's id.
/// </summary>
internal sealed record VroomRouteStep(
    VroomStepType Type,
    ulong? Id,
    long Arrival,
    long Duration,
    long Setup,
    long Service,
    long WaitingTime
)
{
    public ulong? Job => Type == VroomStepType.Break ? null : Id;
    public string? Description { get; init; }
    public double[]? Location { get; init; }
    public int? LocationIndex { get; init; }
    public double[]? Load { get; init; }
    public long? Distance { get; init; }
    public VroomViolation[] Violations { get; init; } = [];
}

internal enum VroomCause
{
    LeadTime,
    Delay,
    Load,
    MaxTasks,
    Skills,
    Precedence,
    MissingBreak,
    MaxTravelTime,
    MaxLoad,
    MaxDistance,
}

internal sealed record VroomViolation(VroomCause Cause, long? Duration = null)
{
    /// <summary>Each cause once, with its durations added up.</summary>
    public static VroomViolation[] Merged(IEnumerable<VroomViolation> violations) =>
        [
            .. violations
                .GroupBy(violation => violation.Cause)
                .OrderBy(same => same.Key)
                .Select(same =>
                    same.First() with
                    {
                        Duration = same.First().Duration is null ? null : same.Sum(each => each.Duration),
                    }
                ),
        ];
}
