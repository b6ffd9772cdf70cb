using System.Text.Json.Serialization;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Roads.Osrm;

namespace Dispatch.Formats.Problems;

/// <summary>What the user says of a file that the file does not.</summary>
/// <param name="Rounding">Overrides how distances on a plane are rounded.</param>
/// <param name="Vehicles">Overrides the number of vehicles, where they are all alike.</param>
internal sealed record ReadOptions(Rounding? Rounding = null, int? Vehicles = null)
{
    /// <summary>The name given to <c>--problem</c>, for content that several problems share.</summary>
    public string? Problem { get; init; }

    /// <summary>Which instance to read from a file of several, from 1.</summary>
    public int? Index { get; init; }

    public TableOptions? Table { get; init; }

    /// <summary>
    /// The orders go to a running fleet, which may have vehicles already, and for which 9:00 is today and here.
    /// </summary>
    public bool IsLive { get; init; }

    /// <summary>Measures the legs that a VROOM request has no matrix for.</summary>
    [JsonIgnore]
    public IRoadServer? RoadServer { get; init; }

    /// <summary>Is told how an order table's columns were read, even if the table is then refused.</summary>
    [JsonIgnore]
    public Action<TableSurvey>? OnSurvey { get; init; }

    /// <summary>
    /// The position, from 0, of the instance to read among a file's <paramref name="count"/>. The default is the first.
    /// </summary>
    public int PickInstance(int count)
    {
        if (Index is not { } index)
            return 0;
        if (index >= 1 && index <= count)
            return index - 1;

        var held = count == 1 ? "only one" : $"{count}";
        throw new InputException("--index", $"there is no instance {index}; the file holds {held}");
    }

    /// <summary>For a file of one instance: throws if <see cref="Index"/> asks for another.</summary>
    public void EnsureFirstInstance() => PickInstance(1);
}
