using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>The cities and what a leg between two of them costs. In traffic that is its time when leaving now.</summary>
internal sealed class TourCosts : ISpace
{
    private readonly Metric metric;
    private readonly LegTimer timer;
    private readonly bool isSymmetric;
    private Point[] points = [];
    private double forbidden = 1;

    public TourCosts(Roads roads)
    {
        Network = new RoadNetwork(roads);
        (metric, timer) = (Network.Metric, new LegTimer(Network));
        isSymmetric = metric.IsSymmetric();
    }

    public RoadNetwork Network { get; }

    public double Now { get; set; }

    /// <summary>The two directions of a leg may differ, so no move may reverse a path.</summary>
    public bool IsDirected { get; private set; }

    /// <summary>A gain smaller than this may be rounding.</summary>
    public double Noise => forbidden * 1e-14;

    public bool HasCoordinates => metric.HasCoordinates;

    public void Place(int city, Contracts.Place place)
    {
        if (city >= points.Length)
            Array.Resize(ref points, Math.Max(16, 2 * city));
        points[city] = metric.PointAt(place);
    }

    /// <summary>Takes stock after a change. A forbidden leg is priced far above any real one, so that moves can work it out of the tour.</summary>
    public void Survey(ReadOnlySpan<int> cities)
    {
        IsDirected = !isSymmetric || Network.Layers.Any(layer => layer.IsDirected);
        for (var at = 1; at < cities.Length; at++)
        {
            foreach (
                var length in (ReadOnlySpan<double>)
                    [Time(cities[0], cities[at]), Time(cities[at], cities[at - 1]), Time(cities[at - 1], cities[at])]
            )
            {
                if (length < double.PositiveInfinity)
                    forbidden = Math.Max(forbidden, 1e4 * length);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int from, int to)
    {
        var cost = Network.VariesWithTime ? InTraffic(from, to) : metric.Length(points[from], points[to]);
        return cost < double.PositiveInfinity ? cost : forbidden;
    }

    public bool IsForbidden(int from, int to) => Time(from, to) == double.PositiveInfinity;

    public bool IsCoveredByLastChange(int from, int to) => timer.Cache.IsCoveredByLastChange(points[from], points[to]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(Tour tour)
    {
        double cost = 0;
        foreach (var city in tour.Cities)
            cost += Of(city, tour.Next(city));
        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(int a, int b) => metric.Gap(points[a], points[b]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Remoteness(int a, int b) => metric.Gap(points[a], points[b]);

    public double Coordinate(int element, int axis) => points[element].Position[axis] * metric.SecondsPerUnit;

    // An area can meet the two directions at different moments. Undirected moves need one figure for both.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double InTraffic(int from, int to) => IsDirected || from < to ? Time(from, to) : Time(to, from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Time(int from, int to) =>
        timer.Arrival(points[from], points[to], metric.Length(points[from], points[to]), Now) - Now;
}
