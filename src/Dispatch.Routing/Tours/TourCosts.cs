using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony.Trails;
using Dispatch.Contracts.Model;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Tours;

/// <summary>
/// The cities and what a leg between two of them costs. In traffic that is its time when leaving now.
/// </summary>
internal sealed class TourCosts : ISpace
{
    private const int FewestSlots = 16;

    /// <summary>
    /// A forbidden leg costs this many times the longest leg seen, so that moves can work it out of the tour.
    /// </summary>
    private const double ForbiddenFactor = 1e4;

    /// <summary>The rounding error of a sum of a few legs, as a share of the costliest that a leg can be.</summary>
    private const double RelativeNoise = 1e-14;

    private readonly Metric metric;
    private readonly LegTimer timer;
    private readonly bool isSymmetric;
    private readonly TourLegs<double> lengths;
    private Point[] points = [];
    private double forbiddenCost = 1;

    /// <summary>The scale of the problem has been found on empty roads, so only new cities can change it.</summary>
    private bool hasSettledScale;

    public TourCosts(RoadConditions roads)
    {
        Network = new RoadNetwork(roads);
        metric = Network.Metric;
        timer = new LegTimer(Network);
        isSymmetric = metric.IsSymmetric();
        lengths = new TourLegs<double>((from, to) => metric.Length(points[from], points[to]));
    }

    public RoadNetwork Network { get; }

    /// <summary>Legs are priced as if driven at this time.</summary>
    public double Now { get; set; }

    /// <summary>The two directions of a leg may differ, so no move may reverse a path.</summary>
    public bool IsDirected { get; private set; }

    /// <summary>A gain smaller than this may be rounding.</summary>
    public double Noise => forbiddenCost * RelativeNoise;

    public bool HasCoordinates => metric.HasCoordinates;

    public void SetPlace(int city, Place place)
    {
        if (city >= points.Length)
            Array.Resize(ref points, Math.Max(FewestSlots, 2 * city));
        points[city] = metric.PointAt(place);
        lengths.Forget(city);
    }

    /// <summary>
    /// Brings <see cref="IsDirected"/> and the cost of a forbidden leg up to date after a change.
    /// <paramref name="added"/> are the positions of the new cities.
    /// </summary>
    public void Refresh(ReadOnlySpan<int> cities, IEnumerable<int> added)
    {
        IsDirected = !isSymmetric || Network.Layers.Any(layer => layer.IsDirected);

        // A few legs at each city are enough to find the scale of the problem.
        var positions = hasSettledScale && !Network.VariesWithTime ? added : Enumerable.Range(0, cities.Length);
        hasSettledScale = !Network.VariesWithTime;
        foreach (var at in positions)
        {
            var before = cities[at == 0 ? Math.Min(1, cities.Length - 1) : at - 1];
            KeepForbiddenCostAbove(Time(cities[0], cities[at]));
            KeepForbiddenCostAbove(Time(cities[at], before));
            KeepForbiddenCostAbove(Time(before, cities[at]));
        }
    }

    /// <summary>Always finite: a forbidden leg is priced far above any real one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int from, int to)
    {
        var cost = Network.VariesWithTime ? InTraffic(from, to) : metric.Length(points[from], points[to]);
        return cost < double.PositiveInfinity ? cost : forbiddenCost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(Tour tour)
    {
        double cost = 0;
        foreach (var city in tour.Cities)
            cost += Of(city, tour.Next(city));
        return cost;
    }

    /// <summary>
    /// The cost of a tour that is much like the last one asked about. Null if it has a forbidden leg, or in traffic,
    /// where the cost of every leg moves with the clock.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double? OfOpenTour(Tour tour)
    {
        if (Network.VariesWithTime)
            return null;

        var cities = isSymmetric ? tour.Cities : CollectionsMarshal.AsSpan(tour.ToList());
        double cost = 0;
        foreach (var length in lengths.Along(cities, points.Length, isSymmetric))
            cost += length;
        return double.IsFinite(cost) ? cost : null;
    }

    /// <summary>The cost of the closed tour that visits the cities in this order.</summary>
    public double OfOrder(int[] cities)
    {
        double cost = 0;
        for (var at = 0; at < cities.Length; at++)
            cost += Of(cities[at == 0 ? ^1 : at - 1], cities[at]);
        return cost;
    }

    /// <summary>Straight lines are all open, unless traffic closes them.</summary>
    public bool IsSurelyOpen(Tour tour) =>
        Network is { VariesWithTime: false, Roads.Travel: GeoTravel or PlaneTravel } || OfOpenTour(tour) is not null;

    public bool IsForbidden(int from, int to) => Time(from, to) == double.PositiveInfinity;

    public bool IsForbiddenEitherWay(int a, int b) => IsForbidden(a, b) || IsForbidden(b, a);

    /// <summary>What a city adds to the leg between two others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Detour(int from, int city, int to) => Of(from, city) + Of(city, to) - Of(from, to);

    /// <summary>Traffic that the last update added or took away lies on this leg.</summary>
    public bool IsCoveredByLastChange(int from, int to) => timer.Cache.IsCoveredByLastChange(points[from], points[to]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(int a, int b) => metric.SymmetricLength(points[a], points[b]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Remoteness(int a, int b) => metric.SymmetricLength(points[a], points[b]);

    public double Coordinate(int element, int axis) => points[element].Position[axis] * metric.SecondsPerUnit;

    private void KeepForbiddenCostAbove(double legCost)
    {
        if (legCost < double.PositiveInfinity)
            forbiddenCost = Math.Max(forbiddenCost, ForbiddenFactor * legCost);
    }

    /// <summary>
    /// An area can meet the two directions at different moments. Undirected moves need one figure for both.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double InTraffic(int from, int to) => IsDirected || from < to ? Time(from, to) : Time(to, from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Time(int from, int to) =>
        timer.Arrival(points[from], points[to], metric.Length(points[from], points[to]), Now) - Now;
}
