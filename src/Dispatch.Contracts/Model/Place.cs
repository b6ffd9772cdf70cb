namespace Dispatch.Contracts;

/// <summary>A point on the globe, a point on a plane, or a matrix row that may carry either for drawing.</summary>
internal sealed record Place
{
    public double? Lat { get; init; }
    public double? Lon { get; init; }
    public double? X { get; init; }
    public double? Y { get; init; }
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

    public override string ToString() =>
        Index is not null ? $"row {Index}"
        : Lat is not null ? $"({Lat}, {Lon})"
        : $"({X}, {Y})";
}

internal sealed record Area(Place Center, double Radius);

internal sealed record RoadLink(Place From, Place To);

internal sealed record City(string Id, Place Place, System.Text.Json.JsonElement? Meta = null);
