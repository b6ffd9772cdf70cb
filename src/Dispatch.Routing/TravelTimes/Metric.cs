using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dispatch.Contracts.Model;
using Dispatch.Roads.Maps;

namespace Dispatch.Routing.TravelTimes;

/// <summary>
/// The length of a leg: its seconds on an empty road. Coordinates are measured on the spot, so there is no n² table.
/// The kind is a branch and not a type, since it never changes and the processor predicts it.
/// </summary>
internal sealed class Metric
{
    private const double KmhPerMetrePerSecond = 3.6;

    /// <summary>Keeps the mean speed of a matrix finite when all its durations are 0.</summary>
    private const double LeastTotalSeconds = 1e-9;

    // DIMACS rounding cuts a distance to tenths. The nudge keeps 0.3, which is held as 0.29999…, from being cut to 0.2.
    private const double DimacsScale = 10;
    private const double DimacsNudge = 1e-9;

    /// <summary>The sine of half the angle that a chord of about 250 km spans.</summary>
    private const double LargestSineForSeries = 0.02;

    // arcsin(s) = s·(1 + s²/6 + 3s⁴/40 + …)
    private const double ArcsineSecondTerm = 1.0 / 6;
    private const double ArcsineThirdTerm = 3.0 / 40;

    /// <summary>Few of a road server's short legs beat this as the crow flies.</summary>
    private const double BriskMetresPerSecond = 15;

    private readonly Kind kind;

    // A matrix has either cells or a formula.
    private readonly double[][] durations = [];
    private readonly double[][]? distances;
    private readonly Func<int, int, double>? formula;

    /// <summary>On the globe, the legs that a road server has measured.</summary>
    private readonly RoadTable? table;
    private readonly double secondsPerMetreOfArc;
    private readonly StreetTravel? streetTravel;

    // On a rounded plane, a leg is floor(distance × scale + offset) steps long.
    private readonly double roundingScale;
    private readonly double roundingOffset;
    private readonly double secondsPerStep;

    public Metric(Travel travel, RoadTable? table = null, StreetPlaces? places = null, ProfileSet profiles = default)
    {
        switch (travel)
        {
            case StreetTravel onStreets when places is not null:
                streetTravel = onStreets;
                AllStreets =
                [
                    .. ProfileSet.All.Where(profiles.Contains).DefaultIfEmpty(onStreets.Profile).Select(places.For),
                ];
                Streets = AllStreets is [var only] ? only : null;
                kind = Streets is null ? Kind.MixedStreets : Kind.Streets;
                MetresPerSecond = AllStreets.Max(own => own.UsualMetresPerSecond);
                SecondsPerUnit = 1 / AllStreets.Max(own => own.BriskMetresPerSecond);
                break;

            case GeoTravel geo:
                kind = Kind.Globe;
                this.table = geo is OsrmTravel ? table ?? new RoadTable() : null;
                MetresPerSecond = geo.SpeedKmh / KmhPerMetrePerSecond;
                secondsPerMetreOfArc = geo.Detour / MetresPerSecond;
                SecondsPerUnit = this.table switch
                {
                    null => secondsPerMetreOfArc,
                    { IsSparse: true } => 1 / BriskMetresPerSecond,
                    _ => 0,
                };
                break;

            case PlaneTravel plane:
                kind = plane.Rounding == Rounding.Exact ? Kind.Plane : Kind.RoundedPlane;
                MetresPerSecond = plane.Speed;
                SecondsPerUnit = 1 / plane.Speed;
                roundingScale = plane.Rounding == Rounding.Dimacs ? DimacsScale : 1;
                roundingOffset = plane.Rounding == Rounding.Dimacs ? DimacsNudge : 0.5;
                secondsPerStep = SecondsPerUnit / roundingScale;
                break;

            case MatrixTravel matrix:
                kind = Kind.Matrix;
                durations = matrix.Durations;
                distances = matrix.Distances;
                if (distances is not null)
                    MetresPerSecond = SumOfFinite(distances) / Math.Max(LeastTotalSeconds, SumOfFinite(durations));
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
        Streets,

        /// <summary>Each vehicle has its own legs, and a length is the least among them.</summary>
        MixedStreets,
    }

    /// <summary>On a map, those of each profile that some vehicle has.</summary>
    public EmptyStreets[] AllStreets { get; } = [];

    /// <summary>Null unless all vehicles are on the same streets.</summary>
    public EmptyStreets? Streets { get; }

    public bool IsPlane => kind <= Kind.RoundedPlane;

    /// <summary>A leg is the straight line between its ends, on the plane or the globe.</summary>
    public bool IsStraight => kind <= Kind.Globe && table is null;

    /// <summary>On a rounded plane, a leg is floor(distance × scale + offset) steps long. Else null.</summary>
    public (double Scale, double Offset)? LegRounding =>
        kind == Kind.RoundedPlane ? (roundingScale, roundingOffset) : null;

    /// <summary>
    /// Coordinates bound a leg's length, on streets nearly always. They stand in for a road server's bound only where
    /// the places are too many to compare all pairs.
    /// </summary>
    public bool HasCoordinates => SecondsPerUnit > 0;

    /// <summary>No way through a third place is shorter than the leg itself.</summary>
    public bool HasShortestLegs => HasCoordinates && table is null;

    /// <summary>A leg's distance is not in proportion to its length.</summary>
    public bool HasOwnDistances => distances is not null || IsOnRoads;

    /// <summary>Exact for coordinates, and a mean for a matrix.</summary>
    public double MetresPerSecond { get; }

    /// <summary>Turns a gap between coordinates into a length.</summary>
    public double SecondsPerUnit { get; }

    private bool IsOnRoads => table is not null || kind >= Kind.Streets;

    /// <summary>Both directions of every leg are alike. A matrix is read cell by cell to tell.</summary>
    public bool IsSymmetric()
    {
        if (IsOnRoads)
            return false;

        for (var from = 0; from < durations.Length; from++)
        {
            for (var to = 0; to < durations[from].Length; to++)
            {
                if (durations[from][to] != durations[to][from])
                    return false;
            }
        }
        return true;
    }

    /// <summary>A vehicle's streets, where its legs are not this metric's. Else null.</summary>
    public EmptyStreets? OwnStreetsOf(Vehicle vehicle) =>
        kind == Kind.MixedStreets ? AllStreets[0].Places.For(streetTravel!.ProfileOf(vehicle)) : null;

    /// <summary>Null is the end of an open route.</summary>
    public Point PointAt(Place? place) =>
        new(place, place is null ? 0 : table?.RowOf(place) ?? AllStreets.FirstOrDefault()?.Places.RowOf(place) ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(in Point from, in Point to)
    {
        if (to.IsOpenEnd)
            return 0;
        if (kind >= Kind.Matrix)
            return kind == Kind.Matrix ? LengthInMatrix(from.Row, to.Row) : LengthOnStreets(from.Row, to.Row);
        if (kind != Kind.Globe)
            return LengthOnPlane(from, to);
        if (IsMeasured(from, to))
            return table!.Leg(from.Row, to.Row).Seconds;

        var x = from.X - to.X;
        var y = from.Y - to.Y;
        var z = from.Z - to.Z;
        return Arc(Math.Sqrt(x * x + y * y + z * z)) * secondsPerMetreOfArc;
    }

    /// <summary>The shorter of the two directions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SymmetricLength(in Point a, in Point b) =>
        durations.Length > 0 || IsOnRoads ? Math.Min(Length(a, b), Length(b, a)) : Length(a, b);

    /// <summary>The metres of a leg whose <see cref="Length"/> is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(in Point from, in Point to, double length)
    {
        if (distances is not null)
            return to.IsOpenEnd || from.Row == to.Row ? 0 : distances[from.Row][to.Row];
        if (kind == Kind.Streets)
            return to.IsOpenEnd ? 0 : Streets!.Metres(from.Row, to.Row);
        return IsMeasured(from, to) ? table!.Leg(from.Row, to.Row).Metres : length * MetresPerSecond;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSamePlace(in Point a, in Point b) =>
        kind == Kind.Matrix ? a.Row == b.Row : a.X == b.X && a.Y == b.Y && a.Z == b.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMeasured(in Point from, in Point to) => table is not null && from.Row > 0 && to.Row > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LengthInMatrix(int from, int to)
    {
        if (from == to)
            return 0;
        return formula is null ? durations[from][to] : formula(from, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double LengthOnStreets(int from, int to)
    {
        if (Streets is { } only)
            return only.Seconds(from, to);

        var least = double.PositiveInfinity;
        foreach (var streets in AllStreets)
            least = double.MinNative(least, streets.Seconds(from, to));
        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LengthOnPlane(in Point from, in Point to)
    {
        var x = from.X - to.X;
        var y = from.Y - to.Y;
        var straight = Math.Sqrt(x * x + y * y);
        return kind == Kind.Plane
            ? straight * SecondsPerUnit
            : Math.Floor(straight * roundingScale + roundingOffset) * secondsPerStep;
    }

    /// <summary>
    /// The great circle over a chord. Up to 250 km, three terms of the arcsine's series are exact to a micrometre.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Arc(double chord)
    {
        var sine = chord * (0.5 / GeoTravel.EarthRadius);
        if (sine > LargestSineForSeries)
            return 2 * GeoTravel.EarthRadius * Math.Asin(Math.Min(1, sine));

        var square = sine * sine;
        return chord * (1 + square * (ArcsineSecondTerm + square * ArcsineThirdTerm));
    }

    private static double SumOfFinite(double[][] matrix) => matrix.Sum(row => row.Where(double.IsFinite).Sum());

    /// <summary>
    /// The innermost loop is compiled once for each of these. Without the other kinds' calls, the plane's keeps its
    /// values in registers.
    /// </summary>
    internal interface ILegLength
    {
        /// <summary>The lengths of the legs to a point and on from it.</summary>
        (double In, double Out) Through(in Point from, in Point via, in Point to);
    }

    /// <summary>For a metric of any kind.</summary>
    internal readonly struct GeneralLength(Metric metric) : ILegLength
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double In, double Out) Through(in Point from, in Point via, in Point to) =>
            (metric.Length(from, via), metric.Length(via, to));
    }

    /// <summary>Only for a metric that <see cref="IsPlane"/>. It measures both legs in one vector.</summary>
    internal readonly struct PlaneLength(Metric metric) : ILegLength
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double In, double Out) Through(in Point from, in Point via, in Point to)
        {
            var x = Vector128.Create(from.X, to.X) - Vector128.Create(via.X);
            var y = Vector128.Create(from.Y, to.Y) - Vector128.Create(via.Y);
            var straight = Vector128.Sqrt(x * x + y * y);
            var lengths =
                metric.kind == Kind.Plane
                    ? straight * metric.SecondsPerUnit
                    : Vector128.Floor(straight * metric.roundingScale + Vector128.Create(metric.roundingOffset))
                        * metric.secondsPerStep;
            return (lengths[0], to.IsOpenEnd ? 0 : lengths[1]);
        }
    }
}
