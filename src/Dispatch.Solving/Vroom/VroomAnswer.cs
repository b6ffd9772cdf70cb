using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Roads.Osrm;

namespace Dispatch.Solving.Vroom;

/// <summary>VROOM's status codes. The last is that of its HTTP server.</summary>
internal enum VroomCode
{
    Done,
    Internal,
    Input,
    Routing,
    TooLarge,
}

/// <summary>
/// An answer in VROOM's format. The names of its properties, and of those of its parts, are the names in the JSON.
/// </summary>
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

    /// <summary>Dispatch's addition, which is there only if something was estimated or changed.</summary>
    public string[]? Notes { get; init; }

    /// <summary>Turns a fault of the request, of the road server or of the plan into an answer.</summary>
    public static VroomAnswer CatchFaults(Func<VroomAnswer> answer)
    {
        try
        {
            return answer();
        }
        catch (InputException bad)
        {
            return Refusing(bad);
        }
        catch (RoadServerException failure)
        {
            return new(VroomCode.Routing) { Error = failure.Message };
        }
        catch (UnreachableException failure)
        {
            return new(VroomCode.Internal) { Error = failure.Message };
        }
    }

    public static VroomAnswer Refusing(InputException bad)
    {
        var shown = string.Join("; ", bad.Errors.Take(MostErrors));
        return new(VroomCode.Input) { Error = bad.Errors.Count > MostErrors ? $"{shown}; and more" : shown };
    }

    public string ToJson() => JsonSerializer.Serialize(this, Options);
}

/// <summary>The totals of all the routes.</summary>
internal sealed record VroomSummary : VroomTotals
{
    public VroomSummary(VroomTotals totals)
        : base(totals) { }

    public required int Routes { get; init; }
    public required int Unassigned { get; init; }
    public required VroomTimes ComputingTimes { get; init; }
}

/// <summary>How long each phase of the answer took, in milliseconds.</summary>
internal sealed record VroomTimes(long Loading, long Solving, long Routing);

/// <summary>A task that no route serves.</summary>
internal sealed record VroomUnassigned(
    ulong Id,
    VroomStepType Type,
    string? Description,
    double[]? Location,
    int? LocationIndex
);
