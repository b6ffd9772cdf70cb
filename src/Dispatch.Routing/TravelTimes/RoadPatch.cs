using Dispatch.Contracts.Model;
using Dispatch.Roads.Osrm;

namespace Dispatch.Routing.TravelTimes;

/// <summary>
/// A change to a <see cref="RoadTable"/>, as it is stored. For each place that is added to its core in turn,
/// <paramref name="Legs"/> holds the leg to and the leg from each place that is then in the core, oldest first.
/// </summary>
internal sealed record RoadPatch(Place[] Dropped, Place[] Added, byte[] Legs)
{
    /// <summary>What it then adds outside the core.</summary>
    public OuterPatch? Outer { get; init; }

    public static RoadPatch Dropping(Place[] places) => new(places, [], []);

    public static RoadPatch Of(OuterPatch outer) => new([], [], []) { Outer = outer };

    /// <summary>
    /// <see cref="Legs"/> for some places. <paramref name="leg"/> numbers the known places first, and then the added.
    /// </summary>
    public static byte[] Pack(int known, int added, Func<int, int, RoadLeg> leg)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        for (var place = known; place < known + added; place++)
        {
            for (var other = 0; other < place; other++)
                new BothWays(leg(place, other), leg(other, place)).Write(writer);
        }
        return bytes.ToArray();
    }
}

/// <summary>
/// The legs between some pairs of <paramref name="Places"/>, which it names by their positions there. The first of
/// those places are new, one for each of <paramref name="Hubs"/>.
/// </summary>
internal sealed record OuterPatch(Place[] Places, HubPair[] Hubs, byte[] Legs)
{
    public static OuterPatch Of(Place[] places, HubPair[] hubs, IEnumerable<(int From, int To, BothWays Legs)> pairs)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (var (from, to, legs) in pairs)
        {
            writer.Write7BitEncodedInt(from);
            writer.Write7BitEncodedInt(to);
            legs.Write(writer);
        }
        return new OuterPatch(places, hubs, bytes.ToArray());
    }

    public IEnumerable<(int From, int To, BothWays Legs)> Pairs()
    {
        using var reader = new BinaryReader(new MemoryStream(Legs));
        while (reader.BaseStream.Position < Legs.Length)
            yield return (reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt(), BothWays.Read(reader));
    }
}

/// <summary>
/// The place of the core that is reached soonest from a place, and the one from which it is reached soonest. On a
/// motorway or a one-way street they lie on opposite sides of it.
/// </summary>
internal readonly record struct HubPair(int Exit, int Entry);

/// <summary>The leg from one place to another, and the leg back.</summary>
internal readonly record struct BothWays(RoadLeg There, RoadLeg Back)
{
    public BothWays Reversed => new(Back, There);

    public static BothWays Read(BinaryReader reader) => new(ReadLeg(reader), ReadLeg(reader));

    public void Write(BinaryWriter writer)
    {
        WriteLeg(writer, There);
        WriteLeg(writer, Back);
    }

    /// <summary>Each number is written one higher, so that a forbidden leg's −1 takes one byte.</summary>
    private static void WriteLeg(BinaryWriter writer, RoadLeg leg)
    {
        writer.Write7BitEncodedInt(leg.Tenths + 1);
        writer.Write7BitEncodedInt(leg.Decimetres + 1);
    }

    private static RoadLeg ReadLeg(BinaryReader reader) =>
        new(reader.Read7BitEncodedInt() - 1, reader.Read7BitEncodedInt() - 1);
}
