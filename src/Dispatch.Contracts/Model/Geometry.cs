namespace Dispatch.Contracts.Model;

/// <summary>Straight lines between places.</summary>
internal static class Geometry
{
    /// <summary>
    /// Metres along the great circle, or units on the plane. NaN if the places have no coordinates of one kind.
    /// </summary>
    public static double Distance(Place a, Place b)
    {
        if (a is { X: { } ax, Y: { } ay } && b is { X: { } bx, Y: { } by })
            return Math.Sqrt((ax - bx) * (ax - bx) + (ay - by) * (ay - by));
        if (a is not { Lat: { } aLat, Lon: { } aLon } || b is not { Lat: { } bLat, Lon: { } bLon })
            return double.NaN;

        var north = Math.Sin(double.DegreesToRadians(bLat - aLat) / 2);
        var east = Math.Sin(double.DegreesToRadians(bLon - aLon) / 2);
        var haversine =
            north * north
            + Math.Cos(double.DegreesToRadians(aLat)) * Math.Cos(double.DegreesToRadians(bLat)) * east * east;
        return 2 * GeoTravel.EarthRadius * Math.Asin(Math.Min(1, Math.Sqrt(haversine)));
    }

    /// <summary>
    /// The place in space, so that one geometry serves the plane and the globe. NaN if it has no coordinates.
    /// </summary>
    public static (double X, double Y, double Z) InSpace(Place place)
    {
        if (place is { X: { } x, Y: { } y })
            return (x, y, 0);
        if (place is not { Lat: { } lat, Lon: { } lon })
            return (double.NaN, double.NaN, double.NaN);

        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(lat));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(lon));
        return (
            GeoTravel.EarthRadius * cosLat * cosLon,
            GeoTravel.EarthRadius * cosLat * sinLon,
            GeoTravel.EarthRadius * sinLat
        );
    }
}
