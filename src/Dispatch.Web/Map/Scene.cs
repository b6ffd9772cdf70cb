using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Live;
using Dispatch.Pictures;
using Dispatch.Worker;

namespace Dispatch.Web;

/// <summary>What the page draws and a plan leaves out: depots, windows, pins, traffic, and how far each vehicle has got. Times are Unix seconds.</summary>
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
    private const int MostSegments = 1500;
    private const double SlowFactor = 0.7;
    private static readonly ConditionalWeakTable<MatrixTravel, double[][]> Layouts = [];

    /// <summary>The worker's time, if the fleet keeps to it.</summary>
    public double? WallClock { get; init; }
    public string? TimeZone { get; init; }

    /// <summary>In <see cref="MapSpace.Rows"/>, an x and a y for each row of the matrix.</summary>
    public double[][]? Rows { get; init; }

    public static Scene Of(Fleet fleet, IEnumerable<ReplanTime> replans, double wallClock)
    {
        var facts = fleet.Facts;
        var matrix = fleet.Facts.Travel() as MatrixTravel;
        var routes = (fleet.Plan?.Routes ?? []).ToLookup(route => route.Vehicle);
        SceneVehicle[] vehicles =
        [
            .. facts.Vehicles.Values.Select(vehicle =>
                SceneVehicle.Of(vehicle, routes[vehicle.Spec.Id].FirstOrDefault(), facts.Now)
            ),
        ];
        var failedGoods = facts.Leftovers.Values.Where(left =>
            left.Vehicle is not null && !facts.Orders.ContainsKey(left.Spec.Id)
        );
        SceneOrder[] orders = [.. facts.Orders.Values.Select(SceneOrder.Of), .. failedGoods.Select(SceneOrder.Of)];
        var space = matrix is null
            ? (facts.Travel() is GeoTravel ? MapSpace.Globe : MapSpace.Plane)
            : SpaceOf(vehicles, orders);
        // Coordinates mean nothing in a layout of rows.
        TrafficEvent[] traffic =
        [
            .. facts
                .Traffic.Values.Where(each => space != MapSpace.Rows || each is TrafficChanged { Area: null })
                .Select(Trimmed),
        ];
        double[] replanMs = [.. replans.Select(replan => Math.Round(replan.Milliseconds, 2))];
        return new Scene(
            facts.IsTour(),
            space,
            matrix is not null,
            facts.Settings.Strategy ?? Strategy.Auto,
            vehicles,
            orders,
            traffic,
            replanMs
        )
        {
            WallClock = facts.Settings.Clock == ClockKind.Events ? null : wallClock,
            TimeZone = facts.Settings.TimeZone,
            Rows =
                space == MapSpace.Rows
                    ? Layouts.GetValue(matrix!, travel =>
                        [.. MatrixLayout.Of(travel.Durations).Select(dot => (double[])[dot.X, dot.Y])]
                    )
                    : null,
        };
    }

    private static MapSpace SpaceOf(SceneVehicle[] vehicles, SceneOrder[] orders)
    {
        var depots = vehicles.SelectMany(vehicle => (Place?[])[vehicle.Start, vehicle.End]);
        Place[] places =
        [
            .. depots
                .Concat(orders.SelectMany(order => (Place?[])[order.Pickup?.Place, order.Delivery?.Place]))
                .OfType<Place>(),
        ];
        return places.Length == 0 || !Itinerary.HaveCoordinates(places) ? MapSpace.Rows
            : places[0].Lat is null ? MapSpace.Plane
            : MapSpace.Globe;
    }

    private static TrafficEvent Trimmed(TrafficEvent traffic) =>
        traffic is TrafficSnapshot feed
            ? feed with
            {
                Segments =
                [
                    .. feed
                        .Segments.Where(segment => segment.Factor < SlowFactor)
                        .OrderBy(segment => segment.Factor)
                        .Take(MostSegments),
                ],
            }
            : traffic;
}

/// <summary>What places are drawn by: lat and lon, x and y, or a layout of the matrix's rows.</summary>
[JsonConverter(typeof(KebabEnumConverter<MapSpace>))]
internal enum MapSpace
{
    Globe,
    Plane,
    Rows,
}

/// <summary>It was last known to be at <paramref name="Place"/>.</summary>
internal sealed record SceneVehicle(
    string Id,
    Phase Phase,
    bool OnBreak,
    Place Start,
    Place? End,
    Window[] Shifts,
    double[] Capacity,
    string[] Skills,
    Place Place,
    SceneLeg? Leg
)
{
    public static SceneVehicle Of(VehicleFacts vehicle, PlannedRoute? route, double now)
    {
        var spec = vehicle.Spec;
        var leg = vehicle is { Phase: Phase.Driving or Phase.Homebound, Target.Place: var to }
            ? new SceneLeg(to, vehicle.Since, ArrivalAt(to))
            : null;
        return new SceneVehicle(
            spec.Id,
            vehicle.Phase,
            vehicle.OnBreak is not null,
            spec.Start,
            spec.End,
            spec.Shifts,
            spec.Capacity,
            spec.Skills,
            vehicle.Place,
            leg
        );

        // A leg to an order that has since been cancelled ends at no stop of the plan.
        double ArrivalAt(Place end) =>
            route switch
            {
                { Stops: [var next, ..] } when next.Place.IsSameAs(end) => next.Arrival,
                { Stops: [] } when vehicle.Phase == Phase.Homebound => route.End,
                _ => now,
            };
    }
}

internal sealed record SceneLeg(Place To, double Since, double Arrival);

internal sealed record SceneOrder(
    string Id,
    Visit? Pickup,
    Visit? Delivery,
    double[] Load,
    string? PinnedTo,
    string? Aboard,
    bool? IsCity
)
{
    public static SceneOrder Of(OrderFacts order)
    {
        var pickup = (order.Aboard ?? order.StrandedOn) is null ? order.Spec.Pickup : null;
        return new(
            order.Spec.Id,
            pickup,
            order.Spec.Delivery,
            order.Spec.Load,
            order.PinnedTo,
            order.Aboard,
            order.IsCity ? true : null
        );
    }

    public static SceneOrder Of(Leftover goods) =>
        new(goods.Spec.Id, null, goods.Spec.Delivery, goods.Spec.Load, null, goods.Vehicle, null);
}
