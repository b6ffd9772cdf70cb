using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using Dispatch.Roads.Graphs;
using Dispatch.Roads.Maps;

namespace Dispatch.Roads.Learning;

/// <summary>An arc in one hour of the local day.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct StreetHour(StreetId Street, byte Hour);

/// <summary>
/// How many times the map's seconds each arc takes, apart from the fleet's time of day. That is the product of a number
/// from each table, and 1 where a table has none. It never changes, and its properties are stored.
/// </summary>
internal sealed class StreetSlowness
{
    private const double Least = 0.5;
    private const double Most = 10;

    [JsonConverter(typeof(PackedTable<Mode, float>))]
    public OrderedDictionary<Mode, float> Modes { get; init; } = [];

    [JsonConverter(typeof(PackedTable<StreetKind, float>))]
    public OrderedDictionary<StreetKind, float> Kinds { get; init; } = [];

    [JsonConverter(typeof(PackedTable<District, float>))]
    public OrderedDictionary<District, float> Districts { get; init; } = [];

    [JsonConverter(typeof(PackedTable<StreetId, float>))]
    public OrderedDictionary<StreetId, float> Streets { get; init; } = [];

    /// <summary>Only the hours in which a street is clearly unlike the rest of its day.</summary>
    [JsonConverter(typeof(PackedTable<StreetHour, float>))]
    public OrderedDictionary<StreetHour, float> Hours { get; init; } = [];

    /// <summary>Over the whole day.</summary>
    public double Of(Site site)
    {
        if (site.Kind.Class == StreetClass.Ferry)
            return 1;

        var ofGroups =
            Modes.GetValueOrDefault(site.Mode, 1)
            * Kinds.GetValueOrDefault(site.Kind, 1)
            * Districts.GetValueOrDefault(site.District, 1);
        return Math.Clamp(ofGroups * Streets.GetValueOrDefault(site.Street, 1), Least, Most);
    }

    public double Of(Site site, int slot) =>
        Of(site) * Hours.GetValueOrDefault(new StreetHour(site.Street, (byte)(slot / Slots.PerHour)), 1);

    /// <summary>The graph with these times for the whole day. A turn is slowed as the arc before it is.</summary>
    public StreetGraph Retime(StreetGraph graph)
    {
        var mode = Site.ModeOf(graph.Profile);
        var slowness = new float[graph.Ticks.Length];
        var ticks = new int[graph.Ticks.Length];
        foreach (var arc in Enumerable.Range(0, ticks.Length).Where(graph.IsUsable))
        {
            slowness[arc] = (float)Of(Site.Of(graph.Map, arc, mode));
            ticks[arc] = (int)Math.Ceiling(graph.Ticks[arc] * (double)slowness[arc]);
        }

        var (starts, turns) = graph.Turns;
        var slowed = new Turn[turns.Length];
        for (var vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            for (var at = starts[vertex]; at < starts[vertex + 1]; at++)
                slowed[at] = turns[at] with { Delay = (int)(turns[at].Delay * slowness[graph.ArcOf(vertex)]) };
        }
        return graph with { Ticks = ticks, Turns = new Groups<Turn>(starts, slowed), Slowness = slowness };
    }
}
