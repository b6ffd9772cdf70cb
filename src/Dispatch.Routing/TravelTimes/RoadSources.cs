using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Roads;
using Dispatch.Roads.Osrm;

namespace Dispatch.Routing.TravelTimes;

/// <summary>What a process was started with to find legs on real roads.</summary>
internal sealed record RoadSources(IRoadServer? Server = null, Streets? Map = null)
{
    public static RoadSources None { get; } = new();

    /// <summary>On the map, for what would have taken the great circle.</summary>
    public StreetProfile Profile { get; init; }

    /// <summary>For a VROOM request, which is planned on tables of legs.</summary>
    public IRoadServer? Tables => Server ?? (Map is null ? null : new StreetServer(Map));

    /// <summary>Only the source that this travel asks for.</summary>
    public RoadSources NamedBy(Travel? travel) =>
        new(travel is OsrmTravel ? Server : null, travel is StreetTravel ? Map : null);

    /// <summary>Real roads in place of the great circle, given a source. Other travel stays as it is.</summary>
    public Travel InPlaceOf(Travel travel)
    {
        if (travel is not GeoTravel estimate || !estimate.IsStraight())
            return travel;
        if (Map is not null)
            return new StreetTravel(Profile) { SpeedKmh = estimate.SpeedKmh, Detour = estimate.Detour };
        return Server is null ? travel : new OsrmTravel { SpeedKmh = estimate.SpeedKmh, Detour = estimate.Detour };
    }
}

/// <summary>A map that answers as a road server does, with the names of profiles that VROOM's users give.</summary>
internal sealed class StreetServer(Streets map) : IRoadServer
{
    /// <summary>Throws <see cref="InputException"/> for a name that is no profile of a map.</summary>
    public static StreetProfile ProfileNamed(string name) =>
        name switch
        {
            "car" or "driving" or "driving-car" or "auto" => StreetProfile.Car,
            "truck" or "hgv" or "driving-hgv" => StreetProfile.Truck,
            "bicycle" or "bike" or "cycling" or "cycling-regular" => StreetProfile.Bicycle,
            _ => throw new InputException("profile", Names.Unknown("profile", name, Names.AllOf<StreetProfile>())),
        };

    public static RoadLeg[,] Table(EmptyStreets streets, Place[] sources, Place[] destinations)
    {
        var rows = Array.ConvertAll(sources, streets.Places.RowOf);
        var columns = Array.ConvertAll(destinations, streets.Places.RowOf);
        var table = new RoadLeg[rows.Length, columns.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            for (var column = 0; column < columns.Length; column++)
            {
                var (seconds, metres) = streets.Measure(rows[row], columns[column]);
                table[row, column] = double.IsFinite(seconds) ? RoadLeg.Of(seconds, metres) : RoadLeg.Forbidden;
            }
        }
        return table;
    }

    public RoadLeg[,] Table(string profile, Place[] sources, Place[] destinations, double maxSnap)
    {
        var places = new StreetPlaces(map, Math.Min(maxSnap, GeoTravel.UsualMaxSnap));
        return Table(places.For(ProfileNamed(profile)), sources, destinations);
    }

    public string Shape(string profile, Place from, Place to)
    {
        var legs = map.For(ProfileNamed(profile));
        var start = legs.Graph.Snap(from, GeoTravel.UsualMaxSnap);
        var end = legs.Graph.Snap(to, GeoTravel.UsualMaxSnap);
        var path = start is null || end is null ? null : legs.NewClock().Path(start, end, leave: 0);
        return Polyline.Encode(path?.Shape() ?? []);
    }
}
