using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Writing;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Live;
using Dispatch.Live.Facts;
using Dispatch.Pictures.Drawing;
using Dispatch.Worker.Fleets;

namespace Dispatch.Web.Map;

/// <summary>
/// What the page draws and a plan leaves out: depots, windows, pins, traffic, and how far each vehicle has got.
/// Times are Unix seconds.
/// </summary>
internal sealed record Scene(
    bool IsTour,
    MapSpace Space,
    bool IsMatrix,
    Strategy Strategy,
    SceneVehicle[] Vehicles,
    SceneOrder[] Orders,
    TrafficEvent[] Traffic,
    double[] ReplanMs
)
{
    /// <summary>A feed may cover a whole city, and only its slowest roads are worth drawing.</summary>
    public const int MaxSegments = 1500;
    public const double SlowFactor = 0.7;

    /// <summary>Each matrix is laid out once, and its layout lives as long as it does.</summary>
    private static readonly ConditionalWeakTable<MatrixTravel, double[][]> Layouts = [];

    /// <summary>The worker's time, if the fleet keeps to it.</summary>
    public double? WallClock { get; init; }

    public string? TimeZone { get; init; }

    public SpeedStep[]? SpeedProfile { get; init; }

    /// <summary>Costs are seconds of driving, since no vehicle has prices of its own.</summary>
    public bool IsCostTime { get; init; }

    public RemovedVehicle[] Removed { get; init; } = [];

    /// <summary>In <see cref="MapSpace.Rows"/>, an x and a y for each row of the matrix.</summary>
    public double[][]? Rows { get; init; }

    public SceneStreets? Streets { get; init; }

    public LearningSubject[]? Learn { get; init; }

    public static Scene Of(Fleet fleet, IEnumerable<ReplanTime> replans, double wallClock)
    {
        var facts = fleet.Facts;
        var settings = facts.Settings;
        var matrix = facts.Travel() as MatrixTravel;
        var vehicles = VehiclesOf(fleet);
        var orders = OrdersOf(facts);
        var space = SpaceOf(facts, vehicles, orders);

        return new Scene(
            facts.IsTour(),
            space,
            IsMatrix: matrix is not null,
            settings.Strategy ?? Strategy.Auto,
            vehicles,
            orders,
            TrafficOf(facts, space),
            ReplanMs: [.. replans.Select(replan => Math.Round(replan.Milliseconds, 2))]
        )
        {
            WallClock = settings.Clock == ClockKind.Events ? null : wallClock,
            TimeZone = settings.TimeZone,
            SpeedProfile = settings.SpeedProfile,
            IsCostTime = facts.Vehicles.Values.All(vehicle => vehicle.Spec.Costs == Costs.Default),
            Removed = RemovedFrom(facts),
            Learn = settings.Learn,
            Rows = space == MapSpace.Rows ? Layouts.GetValue(matrix!, LayOut) : null,
        };
    }

    /// <summary>A table's vehicles and orders, before any has moved. Its places have coordinates.</summary>
    public static Scene Of(RoutingProblem table) =>
        new(
            IsTour: false,
            table.Roads.Travel is GeoTravel ? MapSpace.Globe : MapSpace.Plane,
            IsMatrix: false,
            Strategy.Auto,
            [.. table.Vehicles.Select(SceneVehicle.AtStart)],
            [.. table.Jobs.Select(job => SceneOrder.Of(new OrderFacts { Spec = job.Order }))],
            Traffic: [],
            ReplanMs: []
        );

    private static SceneVehicle[] VehiclesOf(Fleet fleet)
    {
        var routes = (fleet.Plan?.Routes ?? []).ToLookup(route => route.Vehicle);
        return
        [
            .. fleet.Facts.Vehicles.Values.Select(vehicle =>
                SceneVehicle.Of(vehicle, routes[vehicle.Spec.Id].FirstOrDefault(), fleet.Facts)
            ),
        ];
    }

    /// <summary>The fleet's kind of places may have changed since a vehicle left.</summary>
    private static RemovedVehicle[] RemovedFrom(FleetFacts facts)
    {
        if (facts.RemovedVehicles is not { } removed)
            return [];

        var fit = new TravelFit(facts.Travel(), null);
        return [.. removed.Values.Where(vehicle => !fit.Measured("place", vehicle.Place).Any())];
    }

    private static SceneOrder[] OrdersOf(FleetFacts facts)
    {
        var failedGoods = facts.Leftovers.Values.Where(goods =>
            goods.Vehicle is not null && !facts.Orders.ContainsKey(goods.Spec.Id)
        );
        return [.. facts.Orders.Values.Select(SceneOrder.Of), .. failedGoods.Select(SceneOrder.Of)];
    }

    private static MapSpace SpaceOf(FleetFacts facts, SceneVehicle[] vehicles, SceneOrder[] orders)
    {
        var travel = facts.Travel();
        if (travel is not MatrixTravel)
            return travel is GeoTravel ? MapSpace.Globe : MapSpace.Plane;

        // The places of a matrix may have coordinates as well as rows.
        var depots = vehicles.SelectMany(vehicle => new[] { vehicle.Start, vehicle.End });
        var visits = orders.SelectMany(order => new[] { order.Pickup?.Place, order.Delivery?.Place });
        Place[] places = [.. depots.Concat(visits).OfType<Place>()];
        if (places.Length == 0 || !Itinerary.HaveCoordinates(places))
            return MapSpace.Rows;
        return places[0].Lat is null ? MapSpace.Plane : MapSpace.Globe;
    }

    private static TrafficEvent[] TrafficOf(FleetFacts facts, MapSpace space)
    {
        // Coordinates mean nothing in a layout of rows.
        var shown = facts.Traffic.Values.Where(traffic =>
            space != MapSpace.Rows || traffic is TrafficChanged { Area: null }
        );
        return [.. shown.Select(WithSlowestSegments)];
    }

    private static TrafficEvent WithSlowestSegments(TrafficEvent traffic)
    {
        if (traffic is not TrafficSnapshot feed)
            return traffic;

        var slow = feed.Segments.Where(segment => segment.Line is not null && segment.Factor < SlowFactor);
        return feed with { Segments = [.. slow.OrderBy(segment => segment.Factor).Take(MaxSegments)] };
    }

    private static double[][] LayOut(MatrixTravel matrix) =>
        [.. MatrixLayout.Of(matrix.Durations).Select(point => new[] { point.X, point.Y })];
}

/// <summary>What places are drawn by: lat and lon, x and y, or a layout of the matrix's rows.</summary>
[JsonConverter(typeof(KebabEnumConverter<MapSpace>))]
internal enum MapSpace
{
    Globe,
    Plane,
    Rows,
}
