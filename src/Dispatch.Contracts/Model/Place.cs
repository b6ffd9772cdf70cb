using System.Text.Json;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Model;

/// <summary>A point on the globe, a point on a plane, or a matrix row that may carry either for drawing.</summary>
[Input, Public("Place")]
internal sealed partial record Place
{
    private const double MostLatitude = 90;
    private const double MostLongitude = 180;

    /// <summary>Degrees north, with <see cref="Lon"/>.</summary>
    [Range(-MostLatitude, MostLatitude), ReadWith(nameof(ReadLatitude))]
    public double? Lat { get; init; }

    /// <summary>Degrees east, with <see cref="Lat"/>.</summary>
    [Range(-MostLongitude, MostLongitude)]
    public double? Lon { get; init; }

    /// <summary>On the plane, with <see cref="Y"/>.</summary>
    [Range(-JsonValue.Largest, JsonValue.Largest)]
    public double? X { get; init; }

    /// <summary>On the plane, with <see cref="X"/>.</summary>
    [Range(-JsonValue.Largest, JsonValue.Largest)]
    public double? Y { get; init; }

    /// <summary>The matrix row, from 0.</summary>
    public int? Index { get; init; }

    public static Place OnGlobe(double lat, double lon) => new() { Lat = lat, Lon = lon };

    public static Place OnPlane(double x, double y) => new() { X = x, Y = y };

    public static Place AtRow(int index) => new() { Index = index };

    public bool HasCoordinates() => Lat is not null || X is not null;

    /// <summary>A matrix row is the same place whatever coordinates it is drawn at.</summary>
    public bool IsSameAs(Place other) =>
        Index is not null && other.Index is not null
            ? Index == other.Index
            : HasCoordinates() && Lat == other.Lat && Lon == other.Lon && X == other.X && Y == other.Y;

    public override string ToString()
    {
        if (Index is not null)
            return $"row {Index}";
        return Lat is not null ? $"({Lat}, {Lon})" : $"({X}, {Y})";
    }

    private static double ReadLatitude(JsonValue value)
    {
        var isNumber = value.Element.ValueKind == JsonValueKind.Number;
        if (isNumber && value.Element.TryGetDouble(out var lat) && Math.Abs(lat) is > MostLatitude and <= MostLongitude)
        {
            value.Fail($"{lat} is no latitude (-90 to 90); are lat and lon swapped?");
            return 0;
        }
        return value.Number(-MostLatitude, MostLatitude);
    }

    private void Check(JsonFields fields)
    {
        if (Lat.HasValue != Lon.HasValue)
            fields.Fail(Lat is null ? "lat" : "lon", "is required: lat and lon come together");
        else if (X.HasValue != Y.HasValue)
            fields.Fail(X is null ? "x" : "y", "is required: x and y come together");
        else if (Lat is not null && X is not null)
            fields.Owner.Fail("give lat and lon, or x and y, not both");
        else if (!HasCoordinates() && Index is null)
            fields.Owner.Fail("a place needs lat and lon, x and y, or index");
    }
}
