using System.Runtime.InteropServices;
using Dispatch.Contracts.Model;
using Dispatch.Roads.Maps;

namespace Dispatch.Roads.Learning;

/// <summary>Cars and trucks share their traffic, and bicycles have their own.</summary>
internal enum Mode : byte
{
    Motor,
    Bicycle,
}

/// <summary>
/// An arc as one mode drives it, named by its first two OpenStreetMap nodes. Unlike the arc's number, that outlasts a
/// new map.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct StreetId(Mode Mode, long From, long To)
{
    /// <summary>Null if the map has no such arc.</summary>
    public int? ArcOn(StreetMap map)
    {
        foreach (var point in map.Points.At(From))
        {
            var street = map.Points.Streets[point];
            var arc = point == map.Streets[street].FirstPoint ? Arc.Forward(street) : Arc.Backward(street);
            if (Of(map, arc, Mode) == this)
                return arc;
        }
        return null;
    }

    public static StreetId Of(StreetMap map, int arc, Mode mode)
    {
        var (_, _, first, last, _) = map.Streets[Arc.Street(arc)];
        var nodes = map.Points.Nodes;
        return Arc.IsBackward(arc)
            ? new StreetId(mode, nodes[last], nodes[last - 1])
            : new StreetId(mode, nodes[first], nodes[first + 1]);
    }
}

/// <summary>Arcs that are likely to be slow alike, wherever they are.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct StreetKind(Mode Mode, StreetClass Class, bool EndsAtSignal);

/// <summary>A square of about a kilometre.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct District(Mode Mode, short Row, short Column);

/// <summary>An arc, and the groups that it learns with.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Site(StreetId Street, StreetKind Kind, District District)
{
    private const int RowBits = 16;
    private const int ColumnBits = 17;

    public Mode Mode => Kind.Mode;

    public bool HasStreet => Street != default;

    public static Mode ModeOf(StreetProfile profile) => profile == StreetProfile.Bicycle ? Mode.Bicycle : Mode.Motor;

    public static Site Of(StreetMap map, int arc, Mode mode)
    {
        var head = map.Junctions[map.HeadOf(arc)];
        var (north, east) = head.Position;
        return new Site(
            StreetId.Of(map, arc, mode),
            new StreetKind(mode, map.WayOf(Arc.Street(arc)).Class, head.HasSignal),
            new District(mode, (short)(north >> RowBits), (short)(east >> ColumnBits))
        );
    }
}
