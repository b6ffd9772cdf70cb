using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Model;

/// <summary>How long and how far a leg is when there is no traffic.</summary>
[Input, Public("TravelModel")]
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(GeoTravel), "geo")]
[JsonDerivedType(typeof(PlaneTravel), "plane")]
[JsonDerivedType(typeof(MatrixTravel), "matrix")]
[JsonDerivedType(typeof(OsrmTravel), "osrm")]
internal abstract partial record Travel
{
    public static Travel Read(JsonValue value) =>
        value.Object(fields =>
        {
            var kind = fields.Required("kind");
            if (ReadMember(kind.Text(), fields) is { } travel)
                return travel;

            fields.RefuseTag(kind, "kind", Tags);
            return new GeoTravel();
        });
}

/// <summary>Legs follow the great circle.</summary>
/// <param name="SpeedKmh">The speed of a vehicle.</param>
/// <param name="Detour">How much longer a leg is than the great circle, as a factor.</param>
internal partial record GeoTravel([Range(0.001, 1e6)] double SpeedKmh = 30, [Range(0.001, 1000)] double Detour = 1.3)
    : Travel
{
    /// <summary>The Earth's mean radius in metres.</summary>
    public const double EarthRadius = 6_371_008.8;
}

/// <summary>
/// Legs are measured by the worker's road server. The speed and the detour estimate those that are not measured yet.
/// </summary>
/// <param name="Profile">The road server's profile.</param>
/// <param name="SpeedKmh">The speed on a leg that is estimated.</param>
/// <param name="Detour">How much longer such a leg is than the great circle, as a factor.</param>
internal sealed partial record OsrmTravel(
    // It becomes part of an address, so it must not be able to name another path.
    [Name("a profile such as 'driving'")] string Profile = "driving",
    double SpeedKmh = 30,
    double Detour = 1.3
) : GeoTravel(SpeedKmh, Detour)
{
    /// <summary>Travel along the roads in place of the great circle. Any other travel stays as it is.</summary>
    public static Travel InPlaceOf(Travel travel) =>
        travel is GeoTravel geo and not OsrmTravel
            ? new OsrmTravel { SpeedKmh = geo.SpeedKmh, Detour = geo.Detour }
            : travel;
}

/// <summary>Legs are straight lines on a plane.</summary>
/// <param name="Speed">Units a second.</param>
/// <param name="Rounding">How a leg's length is rounded. The default is <c>exact</c>.</param>
internal sealed partial record PlaneTravel([Range(1e-6, 1e9)] double Speed = 1, Rounding Rounding = Rounding.Exact)
    : Travel;

/// <summary>Legs are looked up, with a row for each place that they start from. Null forbids a leg.</summary>
/// <remarks>In memory a forbidden leg is infinity, in both matrices.</remarks>
/// <param name="Durations">In seconds.</param>
/// <param name="Distances">In metres. Without them, distances are 0.</param>
internal sealed partial record MatrixTravel(
    [property: JsonConverter(typeof(MatrixConverter))] double[][] Durations,
    [property: JsonConverter(typeof(MatrixConverter))] double[][]? Distances = null
) : Travel
{
    private void Check(JsonFields fields)
    {
        if (Distances is null)
            return;

        if (Distances.Length == Durations.Length)
            ForbidInBoth(Durations, Distances);
        else
            fields.Fail("distances", $"has {Distances.Length} rows, but durations has {Durations.Length}");
    }

    private static void ForbidInBoth(double[][] durations, double[][] distances)
    {
        foreach (var (durationRow, distanceRow) in durations.Zip(distances))
        {
            for (var column = 0; column < Math.Min(durationRow.Length, distanceRow.Length); column++)
            {
                if (!double.IsInfinity(durationRow[column] + distanceRow[column]))
                    continue;
                durationRow[column] = double.PositiveInfinity;
                distanceRow[column] = double.PositiveInfinity;
            }
        }
    }
}

/// <summary>How a length on the plane is rounded.</summary>
[Public("DistanceRounding"), JsonConverter(typeof(KebabEnumConverter<Rounding>))]
internal enum Rounding
{
    /// <summary>Not at all.</summary>
    Exact,

    /// <summary>To the nearest whole number.</summary>
    Round,

    /// <summary>Down to one decimal.</summary>
    Dimacs,
}
