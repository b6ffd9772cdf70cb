using Dispatch.Contracts.Model;
using Dispatch.Roads.Osrm;

namespace Dispatch.Tests.Support;

/// <summary>The roads of <see cref="OsrmStandIn"/> without HTTP, for tests with thousands of places.</summary>
internal sealed class GridRoads : IRoadServer
{
    public long Cells { get; private set; }

    public static RoadLeg Leg(Place from, Place to) =>
        OsrmStandIn.Seconds(from, to) is { } seconds
            ? RoadLeg.Of(seconds, OsrmStandIn.Metres(from, to)!.Value)
            : RoadLeg.Forbidden;

    public RoadLeg[,] Table(string profile, Place[] sources, Place[] destinations, double maxSnap)
    {
        var legs = new RoadLeg[sources.Length, destinations.Length];
        Cells += legs.Length;
        foreach (var (row, from) in sources.Index())
        {
            for (var column = 0; column < destinations.Length; column++)
                legs[row, column] = Leg(from, destinations[column]);
        }
        return legs;
    }

    public string Shape(string profile, Place from, Place to) => "";
}
