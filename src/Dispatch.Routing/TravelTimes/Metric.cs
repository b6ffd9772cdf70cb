using System.Runtime.CompilerServices;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>
/// The length of a leg: its seconds on an empty road. Coordinates are measured on the spot, so there is no n² table.
/// The kind is a branch and not a type, since it never changes and the processor predicts it.
/// </summary>
internal sealed class Metric
{
    private readonly Kind kind;
    private readonly double[][] durations = [];
    private readonly double[][]? distances;
    private readonly Func<int, int, double>? formula;
    private readonly RoadTable? table;
    private readonly double roundingScale;
    private readonly double roundingOffset;
    private readonly double secondsPerStep;

    public Metric(Travel travel, RoadTable? table = null)
    {
        switch (travel)
        {
            case GeoTravel geo:
                kind = Kind.Globe;
                MetresPerSecond = geo.SpeedKmh / 3.6;
                this.table = geo is OsrmTravel ? table ?? new RoadTable() : null;
                SecondsPerUnit = geo.Detour / MetresPerSecond;
                break;
            case PlaneTravel plane:
                kind = plane.Rounding == Rounding.Exact ? Kind.Plane : Kind.RoundedPlane;
                MetresPerSecond = plane.Speed;
                SecondsPerUnit = 1 / plane.Speed;
                (roundingScale, roundingOffset) = plane.Rounding == Rounding.Dimacs ? (10, 1e-9) : (1, 0.5);
                secondsPerStep = SecondsPerUnit / roundingScale;
                break;
            case MatrixTravel matrix:
                kind = Kind.Matrix;
                durations = matrix.Durations;
                distances = matrix.Distances;
                MetresPerSecond = distances is null
                    ? 0
                    : SumOfFinite(distances) / Math.Max(1e-9, SumOfFinite(durations));
                break;
            case FormulaTravel given:
                kind = Kind.Matrix;
                formula = given.Length;
                MetresPerSecond = 1;
                SecondsPerUnit = given.LengthPerUnit ?? 0;
                break;
        }
    }

    private enum Kind
    {
        Plane,
        RoundedPlane,
        Globe,
        Matrix,
    }

    public bool IsPlane => kind <= Kind.RoundedPlane;

    /// <summary>Coordinates bound the length of a leg, which they do not on real roads.</summary>
    public bool HasCoordinates => SecondsPerUnit > 0 && table is null;

    /// <summary>A matrix is read cell by cell to tell.</summary>
    public bool IsSymmetric() =>
        table is null
        && durations.Index().All(row => row.Item.Index().All(cell => cell.Item == durations[cell.Index][row.Index]));

    /// <summary>A leg's distance is not in proportion to its length.</summary>
    public bool HasOwnDistances => distances is not null || table is not null;

    /// <summary>Exact for coordinates, and a mean for a matrix.</summary>
    public double MetresPerSecond { get; }

    /// <summary>Turns a gap between coordinates into a length.</summary>
    public double SecondsPerUnit { get; }

    /// <summary>Null is the end of an open route.</summary>
    public Point PointAt(Place? place) => new(place, place is null ? 0 : table?.RowOf(place) ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(in Point from, in Point to)
    {
        if (to.Row < 0)
            return 0;
        if (kind == Kind.Matrix)
            return from.Row == to.Row ? 0
                : formula is null ? durations[from.Row][to.Row]
                : formula(from.Row, to.Row);
        if (kind != Kind.Globe)
            return PlaneLength(from, to);
        if (IsMeasured(from, to))
            return table!.Leg(from.Row, to.Row).Seconds;
        double x = from.X - to.X;
        double y = from.Y - to.Y;
        double z = from.Z - to.Z;
        return Arc(Math.Sqrt(x * x + y * y + z * z)) * SecondsPerUnit;
    }

    /// <summary>The shorter of the two directions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gap(in Point a, in Point b) =>
        durations.Length > 0 || table is not null ? Math.Min(Length(a, b), Length(b, a)) : Length(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(in Point from, in Point to, double length) =>
        distances is not null
            ? to.Row < 0 || from.Row == to.Row
                ? 0
                : distances[from.Row][to.Row]
            : IsMeasured(from, to)
                ? table!.Leg(from.Row, to.Row).Metres
                : length * MetresPerSecond;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSamePlace(in Point a, in Point b) =>
        kind == Kind.Matrix ? a.Row == b.Row : a.X == b.X && a.Y == b.Y && a.Z == b.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMeasured(in Point from, in Point to) => table is not null && from.Row > 0 && to.Row > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PlaneLength(in Point from, in Point to)
    {
        double x = from.X - to.X;
        double y = from.Y - to.Y;
        double straight = Math.Sqrt(x * x + y * y);
        return kind == Kind.Plane
            ? straight * SecondsPerUnit
            : Math.Floor(straight * roundingScale + roundingOffset) * secondsPerStep;
    }

    /// <summary>The great circle over a chord. Up to 250 km, three terms of the arcsine's series are exact to a micrometre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Arc(double chord)
    {
        var sine = chord * (0.5 / GeoTravel.EarthRadius);
        if (sine > 0.02)
            return 2 * GeoTravel.EarthRadius * Math.Asin(Math.Min(1, sine));
        var square = sine * sine;
        return chord * (1 + square * (1.0 / 6 + square * (3.0 / 40)));
    }

    private static double SumOfFinite(double[][] matrix) => matrix.Sum(row => row.Where(double.IsFinite).Sum());

    /// <summary>The innermost loop is compiled once for each of these. Without the other kinds' calls, the plane's keeps its values in registers.</summary>
    internal interface IMeasure
    {
        double Length(in Point from, in Point to);
    }

    internal readonly struct Anywhere(Metric metric) : IMeasure
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Length(in Point from, in Point to) => metric.Length(from, to);
    }

    internal readonly struct OnPlane(Metric metric) : IMeasure
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Length(in Point from, in Point to) => to.Row < 0 ? 0 : metric.PlaneLength(from, to);
    }
}
