using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>TSPLIB's distance functions and matrix layouts.</summary>
internal static class TsplibDistances
{
    private static readonly Dictionary<string, (Func<double[], double[], double> Length, double? PerUnit)> Functions =
        new()
        {
            ["EUC_3D"] = ((a, b) => Nearest(Euclid(a, b)), 1),
            ["CEIL_2D"] = ((a, b) => Math.Ceiling(Euclid(a, b)), 1),
            ["ATT"] = ((a, b) => Math.Ceiling(Math.Sqrt(Square(a, b) / 10)), 1 / Math.Sqrt(10)),
            ["MAN_2D"] = (Manhattan, 1),
            ["MAN_3D"] = (Manhattan, 1),
            ["MAX_2D"] = (Chebyshev, 1),
            ["MAX_3D"] = (Chebyshev, 1),
            ["GEO"] = (Geographic, null),
        };

    /// <summary>Which cells each layout lists, row by row. A triangle read by columns is the opposite one read by rows.</summary>
    private static readonly Dictionary<string, (bool Lower, bool Diagonal, bool Upper)> Layouts = new()
    {
        ["FULL_MATRIX"] = (true, true, true),
        ["UPPER_ROW"] = (false, false, true),
        ["LOWER_COL"] = (false, false, true),
        ["LOWER_ROW"] = (true, false, false),
        ["UPPER_COL"] = (true, false, false),
        ["UPPER_DIAG_ROW"] = (false, true, true),
        ["LOWER_DIAG_COL"] = (false, true, true),
        ["LOWER_DIAG_ROW"] = (true, true, false),
        ["UPPER_DIAG_COL"] = (true, true, false),
    };

    /// <summary><paramref name="rounding"/> applies to EUC_2D, the one type whose published figures use several conventions.</summary>
    public static (Travel Travel, Place[] Places) Read(TsplibFile file, int size, Rounding rounding)
    {
        var type = file["EDGE_WEIGHT_TYPE"]?.Word ?? (file["EDGE_WEIGHT_SECTION"] is null ? "EUC_2D" : "EXPLICIT");
        if (type is not ("EUC_2D" or "EXPLICIT") && !Functions.ContainsKey(type))
            throw file.Required("EDGE_WEIGHT_TYPE")
                .Line.Error(Names.Unknown("EDGE_WEIGHT_TYPE", type, ["EUC_2D", "EXPLICIT", .. Functions.Keys]));
        if (type == "EXPLICIT")
        {
            var matrix = Matrix(file, size);
            var drawn = (file["NODE_COORD_SECTION"] ?? file["DISPLAY_DATA_SECTION"])?.Table(
                size,
                "DIMENSION",
                "x",
                "y"
            );
            return (
                new MatrixTravel(matrix, matrix),
                [
                    .. Enumerable
                        .Range(0, size)
                        .Select(row => new Place
                        {
                            Index = row,
                            X = drawn?[row].Values[0],
                            Y = drawn?[row].Values[1],
                        }),
                ]
            );
        }
        double[][] points =
        [
            .. file.Required("NODE_COORD_SECTION")
                .Table(size, "DIMENSION", type.EndsWith("3D", StringComparison.Ordinal) ? ["x", "y", "z"] : ["x", "y"])
                .Select(row => row.Values),
        ];
        if (type == "EUC_2D")
            return (
                new PlaneTravel(Rounding: rounding),
                [.. points.Select(point => Place.OnPlane(point[0], point[1]))]
            );
        var (length, perUnit) = Functions[type];
        return (
            new FormulaTravel((from, to) => length(points[from], points[to]), perUnit),
            [
                .. points.Select(
                    (point, row) =>
                        new Place
                        {
                            Index = row,
                            X = point[0],
                            Y = point[1],
                        }
                ),
            ]
        );
    }

    private static double[][] Matrix(TsplibFile file, int size)
    {
        var section = file.Required("EDGE_WEIGHT_SECTION");
        var format = file.Required("EDGE_WEIGHT_FORMAT");
        if (!Layouts.TryGetValue(format.Word, out var layout))
            throw format.Line.Error(Names.Unknown("EDGE_WEIGHT_FORMAT", format.Word, Layouts.Keys));
        var needed =
            (long)size * (size - 1) / 2 * (layout.Lower && layout.Upper ? 2 : 1) + (layout.Diagonal ? size : 0);
        double[] cells =
        [
            .. section.Rows.SelectMany(row => row.Numbers().Select(cell => row.NotNegative(cell, "a distance"))),
        ];
        if (cells.Length != needed)
            throw section.Line.Error(
                $"EDGE_WEIGHT_SECTION has {cells.Length} numbers, but a {format.Word} of DIMENSION {size} has {needed}"
            );
        double[][] matrix = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
        for (int row = 0, next = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
            {
                if (
                    !(
                        column < row ? layout.Lower
                        : column > row ? layout.Upper
                        : layout.Diagonal
                    )
                )
                    continue;
                matrix[row][column] = column == row ? 0 : cells[next];
                if (layout.Lower != layout.Upper)
                    matrix[column][row] = matrix[row][column];
                next++;
            }
        }
        return matrix;
    }

    // Halves go up, unlike Math.Round.
    private static double Nearest(double value) => Math.Floor(value + 0.5);

    private static double Square(double[] a, double[] b) =>
        (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + Gap(a, b, 2) * Gap(a, b, 2);

    private static double Gap(double[] a, double[] b, int axis) => axis < a.Length ? Math.Abs(a[axis] - b[axis]) : 0;

    private static double Euclid(double[] a, double[] b) => Math.Sqrt(Square(a, b));

    private static double Manhattan(double[] a, double[] b) => Nearest(Gap(a, b, 0) + Gap(a, b, 1) + Gap(a, b, 2));

    private static double Chebyshev(double[] a, double[] b) =>
        Nearest(Math.Max(Gap(a, b, 0), Math.Max(Gap(a, b, 1), Gap(a, b, 2))));

    /// <summary>Coordinates are degrees.minutes. The published optima need exactly this π and this radius.</summary>
    private static double Geographic(double[] a, double[] b)
    {
        static double Radians(double value) =>
            3.141592 * (Math.Truncate(value) + 5 * (value - Math.Truncate(value)) / 3) / 180;
        double east = Math.Cos(Radians(a[1]) - Radians(b[1]));
        double north = Math.Cos(Radians(a[0]) - Radians(b[0]));
        double sum = Math.Cos(Radians(a[0]) + Radians(b[0]));
        return Math.Truncate(
            6378.388 * Math.Acos(Math.Clamp(0.5 * ((1 + east) * north - (1 - east) * sum), -1, 1)) + 1
        );
    }
}
