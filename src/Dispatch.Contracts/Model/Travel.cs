using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>How long and how far a leg is when there is no traffic.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(GeoTravel), "geo")]
[JsonDerivedType(typeof(OsrmTravel), "osrm")]
[JsonDerivedType(typeof(PlaneTravel), "plane")]
[JsonDerivedType(typeof(MatrixTravel), "matrix")]
internal abstract record Travel;

internal record GeoTravel(double SpeedKmh = 30, double Detour = 1.3) : Travel
{
    /// <summary>The Earth's mean radius in metres.</summary>
    public const double EarthRadius = 6_371_008.8;
}

/// <summary>Legs are measured by the worker's road server. The speed and the detour estimate those that are not measured yet.</summary>
internal sealed record OsrmTravel(string Profile = "driving", double SpeedKmh = 30, double Detour = 1.3)
    : GeoTravel(SpeedKmh, Detour)
{
    /// <summary>Travel along the roads in place of the great circle. Any other travel stays as it is.</summary>
    public static Travel InPlaceOf(Travel travel) =>
        travel is GeoTravel geo and not OsrmTravel
            ? new OsrmTravel { SpeedKmh = geo.SpeedKmh, Detour = geo.Detour }
            : travel;
}

internal sealed record PlaneTravel(double Speed = 1, Rounding Rounding = Rounding.Exact) : Travel;

/// <summary>Row = from. A forbidden leg is null on the wire and infinity here.</summary>
internal sealed record MatrixTravel(
    [property: JsonConverter(typeof(MatrixConverter))] double[][] Durations,
    [property: JsonConverter(typeof(MatrixConverter))] double[][]? Distances = null
) : Travel;

[JsonConverter(typeof(KebabEnumConverter<Rounding>))]
internal enum Rounding
{
    Exact,
    Round,
    Dimacs,
}

/// <summary>A speed factor that holds from <paramref name="From"/>: Unix seconds, or seconds after local midnight if daily.</summary>
[JsonConverter(typeof(SpeedStepConverter))]
internal readonly record struct SpeedStep(double From, double Factor, bool Daily = false);

internal sealed record RoadSegment(Place[] Line, double Factor);
