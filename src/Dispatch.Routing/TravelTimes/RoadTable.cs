using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Model;
using Dispatch.Roads.Osrm;

namespace Dispatch.Routing.TravelTimes;

/// <summary>
/// What a road server has measured between some places. A small table is all <see cref="CoreLegs"/>, and a large one
/// has most of its places in <see cref="OuterLegs"/>. A place keeps its row, from 1, for as long as it stays.
/// </summary>
[JsonConverter(typeof(Converter))]
internal sealed class RoadTable
{
    private readonly CoreLegs core;
    private readonly OuterLegs outer;

    public RoadTable()
    {
        core = new CoreLegs();
        outer = new OuterLegs(core);
    }

    private RoadTable(RoadTable other)
    {
        core = other.core;
        outer = other.outer.Copy();
    }

    /// <summary>Those of the core and then the others, each oldest first.</summary>
    public IEnumerable<Place> Places => core.Places.Concat(outer.Places);

    public int PlacesInCore => core.Places.Count;

    /// <summary>Some of the legs between its places may be estimates.</summary>
    public bool IsSparse => outer.Places.Count > 0;

    /// <inheritdoc cref="OuterLegs.Hubs"/>
    public IEnumerable<Place> Hubs => outer.Hubs;

    /// <summary>With all legs between the places, however many they are.</summary>
    public static RoadTable Measure(IRoadServer server, OsrmTravel travel, IEnumerable<Place> places) =>
        Measure(server, new LegRequest(travel, Known: [], KnownInCore: 0) { ForCore = [.. places.Distinct()] });

    /// <summary>The table that a request makes of an empty one. Throws <see cref="RoadServerException"/>.</summary>
    public static RoadTable Measure(IRoadServer server, LegRequest request)
    {
        var table = new RoadTable();
        foreach (var patch in request.Fetch(server))
            table.Apply(patch);
        return table;
    }

    /// <summary>0 for a place that is not in the table.</summary>
    public int RowOf(Place place) => Math.Max(core.RowOf(place), outer.RowOf(place));

    public Place PlaceAt(int row) => outer.PlaceAt(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RoadLeg Leg(int fromRow, int toRow) =>
        AreInCore(fromRow, toRow) ? core.Leg(fromRow, toRow) : outer.Leg(fromRow, toRow);

    /// <summary>Null unless both places are in the table.</summary>
    public RoadLeg? Leg(Place from, Place to)
    {
        var fromRow = RowOf(from);
        var toRow = RowOf(to);
        return fromRow > 0 && toRow > 0 ? Leg(fromRow, toRow) : null;
    }

    /// <summary>The legs from each place to the next that it has both ends of, and only an estimate for.</summary>
    public IEnumerable<(Place From, Place To)> EstimatesAlong(Place[] places) =>
        IsSparse ? places.Zip(places.Skip(1)).Where(leg => IsEstimate(leg.First, leg.Second)) : [];

    public bool IsEstimate(Place from, Place to)
    {
        var fromRow = RowOf(from);
        var toRow = RowOf(to);
        return fromRow > 0 && toRow > 0 && !AreInCore(fromRow, toRow) && outer.Measured(fromRow, toRow) is null;
    }

    public IEnumerable<(Place From, Place To)> MeasuredLegs()
    {
        foreach (var from in core.Places)
        {
            foreach (var to in core.Places.Where(to => !ReferenceEquals(to, from)))
                yield return (from, to);
        }
        foreach (var (from, to) in outer.Pairs())
        {
            yield return (PlaceAt(from), PlaceAt(to));
            yield return (PlaceAt(to), PlaceAt(from));
        }
    }

    public void Apply(RoadPatch patch)
    {
        foreach (var place in patch.Dropped)
        {
            outer.Drop(place);
            core.Drop(place);
        }

        core.Add(patch);
        if (patch.Outer is { } outside)
            outer.Add(outside);
    }

    /// <summary>A copy that may be told more legs between the same places, while a search reads this one.</summary>
    public RoadTable Fork() => new(this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreInCore(int fromRow, int toRow) => (fromRow | toRow) < OuterLegs.FirstRow;

    /// <summary>A table is stored as the patch that builds it from nothing.</summary>
    private sealed class Converter : JsonConverter<RoadTable>
    {
        public override RoadTable Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var table = new RoadTable();
            table.Apply(JsonSerializer.Deserialize<RoadPatch>(ref reader, options)!);
            return table;
        }

        public override void Write(Utf8JsonWriter writer, RoadTable value, JsonSerializerOptions options)
        {
            var patch = value.core.ToPatch() with { Outer = value.IsSparse ? value.outer.ToPatch() : null };
            JsonSerializer.Serialize(writer, patch, options);
        }
    }
}
