namespace Dispatch.Formats.Problems;

/// <summary>The range of coordinates in degrees.</summary>
internal static class Globe
{
    private const double LargestLatitude = 90;
    private const double LargestLongitude = 180;

    public static bool IsLatitude(double degrees) => Math.Abs(degrees) <= LargestLatitude;

    public static bool IsLongitude(double degrees) => Math.Abs(degrees) <= LargestLongitude;

    public static bool Contains(double lat, double lon) => IsLatitude(lat) && IsLongitude(lon);
}
