namespace Dispatch.Formats.Instances;

/// <summary>One of TSPLIB's distance functions, other than the plain EUC_2D.</summary>
/// <param name="Length">The distance between two points, each with two or three coordinates.</param>
/// <param name="LengthPerUnit">The distance that one unit of a coordinate stands for; null on the globe.</param>
internal sealed record TsplibFormula(Func<double[], double[], double> Length, double? LengthPerUnit)
{
    // The published optima of GEO instances need exactly this π and this radius.
    private const double Pi = 3.141592;
    private const double EarthRadiusKm = 6378.388;

    /// <summary>The functions by their EDGE_WEIGHT_TYPE.</summary>
    public static Dictionary<string, TsplibFormula> ByType { get; } =
        new()
        {
            ["EUC_3D"] = new((a, b) => Nearest(Euclidean(a, b)), 1),
            ["CEIL_2D"] = new((a, b) => Math.Ceiling(Euclidean(a, b)), 1),
            ["ATT"] = new((a, b) => Math.Ceiling(Math.Sqrt(SquaredDistance(a, b) / 10)), 1 / Math.Sqrt(10)),
            ["MAN_2D"] = new(Manhattan, 1),
            ["MAN_3D"] = new(Manhattan, 1),
            ["MAX_2D"] = new(Chebyshev, 1),
            ["MAX_3D"] = new(Chebyshev, 1),
            ["GEO"] = new(Geographic, null),
        };

    /// <summary>Halves go up, unlike with <see cref="Math.Round(double)"/>.</summary>
    private static double Nearest(double value) => Math.Floor(value + 0.5);

    private static double Gap(double[] a, double[] b, int axis) => axis < a.Length ? Math.Abs(a[axis] - b[axis]) : 0;

    private static double SquaredDistance(double[] a, double[] b)
    {
        var dx = a[0] - b[0];
        var dy = a[1] - b[1];
        var dz = Gap(a, b, 2);
        return dx * dx + dy * dy + dz * dz;
    }

    private static double Euclidean(double[] a, double[] b) => Math.Sqrt(SquaredDistance(a, b));

    private static double Manhattan(double[] a, double[] b) => Nearest(Gap(a, b, 0) + Gap(a, b, 1) + Gap(a, b, 2));

    private static double Chebyshev(double[] a, double[] b) =>
        Nearest(Math.Max(Gap(a, b, 0), Math.Max(Gap(a, b, 1), Gap(a, b, 2))));

    /// <summary>The great-circle distance in whole kilometres. A point is a latitude and a longitude.</summary>
    private static double Geographic(double[] a, double[] b)
    {
        var q1 = Math.Cos(Radians(a[1]) - Radians(b[1]));
        var q2 = Math.Cos(Radians(a[0]) - Radians(b[0]));
        var q3 = Math.Cos(Radians(a[0]) + Radians(b[0]));
        var angle = Math.Acos(Math.Clamp(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1));
        return Math.Truncate(EarthRadiusKm * angle + 1);
    }

    /// <summary>A coordinate is degrees.minutes: 38.24 is 38° 24′.</summary>
    private static double Radians(double coordinate)
    {
        var degrees = Math.Truncate(coordinate);
        var minutes = coordinate - degrees;
        return Pi * (degrees + 5 * minutes / 3) / 180;
    }
}
