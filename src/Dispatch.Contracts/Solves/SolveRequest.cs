using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Solves;

/// <summary>Asks for a static problem to be solved. Its fields are the flags of <c>dispatch solve</c>.</summary>
/// <param name="Instance">The text of an instance file, or a JSON instance.</param>
[Public("SolveRequested")]
internal sealed partial record SolveRequest(
    [ReadWith(nameof(SolveRequest.ReadInstance))] [property: JsonPropertyOrder(1)] JsonElement Instance
) : SolveOrder
{
    /// <summary>Names the solve in its answers. The worker makes one up if there is none.</summary>
    [Id]
    public string? Id { get; init; }

    /// <summary>The instance is a file's bytes in base64, as a workbook must be.</summary>
    public bool? Base64 { get; init; }

    /// <summary>How to read an instance that is a table of orders.</summary>
    public SolveTable? Table { get; init; }

    /// <summary>Take the place of straight lines, and of the worker's own roads.</summary>
    public SolveLegs? Legs { get; init; }

    /// <summary>The kind of problem, such as <c>cvrp</c>, where the file does not say.</summary>
    public string? Problem { get; init; }

    /// <summary>How lengths on the plane are rounded. The default follows from the file's format.</summary>
    public Rounding? Rounding { get; init; }

    /// <summary>The number of vehicles, in place of the file's.</summary>
    [Range(0, 100_000)]
    public int? Vehicles { get; init; }

    /// <summary>Which instance of a file that holds several, from 1.</summary>
    [Range(1, int.MaxValue)]
    public int? Index { get; init; }

    /// <summary>One that <c>dispatch algorithms</c> lists. The default is <c>auto</c>.</summary>
    public string? Algorithm { get; init; }

    /// <summary>The algorithm's parameters, by name.</summary>
    public Dictionary<string, string>? Set { get; init; }

    /// <summary>What to minimise, where the problem has a choice.</summary>
    public SolveObjective? Objective { get; init; }

    /// <summary>The seconds to take. The default follows from the problem's size.</summary>
    public double? Time { get; init; }

    /// <summary>A bound on the search in place of <see cref="Time"/>.</summary>
    public long? Iterations { get; init; }

    /// <summary>Seeds every random choice. The default is 1.</summary>
    public long? Seed { get; init; }

    /// <summary>Threads for the search.</summary>
    [Range(1, 256)]
    public int? Threads { get; init; }

    /// <summary>How many other good solutions the result may list.</summary>
    [Range(0, 100)]
    public int? Alternatives { get; init; }

    /// <summary>Colonies that go out as messages of their own, for any worker to take.</summary>
    [Range(1, SolveReader.MostWorkers)]
    public int? Workers { get; init; }

    /// <summary>The solve starts from the trails and best solution that the last one with this key left.</summary>
    [Id]
    public string? WarmKey { get; init; }

    /// <summary>Asks a worker for <c>solve.progress</c> messages.</summary>
    public bool? Progress { get; init; }

    /// <summary>A worker's answer also carries the result written in this format.</summary>
    public string? Format { get; init; }

    private static JsonElement ReadInstance(JsonValue value)
    {
        if (!value.IsText && !value.IsObject)
            value.Expected("the text of an instance file, or a JSON instance");
        return value.Element;
    }

    private void Check(JsonFields fields)
    {
        if (Time is not null && Iterations is not null)
            fields.Fail("iterations", "give time or iterations, not both");
    }
}
