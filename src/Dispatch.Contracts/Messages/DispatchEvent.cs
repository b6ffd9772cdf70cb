using System.Text.Json;

namespace Dispatch.Messages;

/// <summary>
/// Something that happened to a fleet. Send it as bare JSON to <see cref="Exchange"/> with the fleet as routing key,
/// or to <c>POST /v1/events</c>. Each type of event has a factory method.
/// </summary>
public sealed partial class DispatchEvent : WireObject
{
    /// <summary>The RabbitMQ exchange that takes events.</summary>
    public const string Exchange = "dispatch.events";

    /// <summary>The kind of event, such as <c>order.placed</c>.</summary>
    public required string Type { get; init; }

    /// <summary>The fleet's name: up to 64 letters, digits, '-' or '_'.</summary>
    public required string Fleet { get; init; }

    /// <summary>A fleet applies an event with this id once, however often it is sent. A factory makes one up.</summary>
    public string? Id { get; set; }

    /// <summary>When it happened. The default is when it arrives.</summary>
    public DateTimeOffset? Time { get; set; }

    /// <summary>
    /// Any event, from its type and an object with its other fields, such as <c>new { Key = "rain", Factor = 0.8 }</c>.
    /// </summary>
    public static DispatchEvent Create(string type, string fleet, object fields)
    {
        var created = new DispatchEvent
        {
            Type = type,
            Fleet = fleet,
            Id = Guid.CreateVersion7().ToString("N"),
        };
        foreach (var field in JsonSerializer.SerializeToElement(fields, Contracts.Json.Options).EnumerateObject())
            created.More[field.Name] = field.Value;
        return created;
    }

    /// <summary>Any event, from its typed fields.</summary>
    public static DispatchEvent FromBody(string fleet, DispatchEventBody body)
    {
        var created = Create(body.Type!, fleet, body);
        created.More.Remove("type");
        return created;
    }

    /// <summary>Changes the fleet's settings that it names, and no others.</summary>
    public static DispatchEvent FleetConfigured(
        string fleet,
        FleetPlanningMode? mode,
        TravelModel? travel,
        FleetClockKind? clock,
        TrailStrategy? strategy,
        string? algorithm,
        IReadOnlyDictionary<string, string>? set,
        FleetObjective? objective,
        IReadOnlyList<SpeedProfileStep>? speedProfile,
        string? timeZone,
        double? stability,
        FleetStockKind? stock,
        double? etaThreshold,
        CircularArea? serviceArea,
        IReadOnlyList<TimeOrDaily>? waves,
        int? forecastDays,
        FleetPublishMode? publish,
        WorkBalance? balance,
        OrderDefaults? defaults
    ) =>
        FleetConfigured(
            fleet,
            mode,
            travel,
            clock,
            strategy,
            algorithm,
            set,
            objective,
            speedProfile,
            timeZone,
            stability,
            stock,
            etaThreshold,
            serviceArea,
            waves,
            forecastDays,
            publish,
            balance,
            defaults,
            tracking: null
        );

    /// <summary>A vehicle joins the fleet.</summary>
    public static DispatchEvent VehicleAdded(string fleet, Vehicle vehicle) =>
        Create("vehicle.added", fleet, new { vehicle });

    /// <summary>A new order is to be planned.</summary>
    public static DispatchEvent OrderPlaced(string fleet, Order order) => Create("order.placed", fleet, new { order });

    /// <summary>An order is no longer wanted.</summary>
    public static DispatchEvent OrderCancelled(string fleet, string order) =>
        Create("order.cancelled", fleet, new { order });

    /// <summary>Failed, stranded or loaded goods have moved to a place, or onto another vehicle.</summary>
    public static DispatchEvent OrderUnloaded(string fleet, string order, Place? place, string? vehicle) =>
        OrderUnloaded(fleet, order, place, vehicle, boardedAt: null);

    /// <summary>A vehicle sets out for an order's stop or, with no order, for the depot.</summary>
    public static DispatchEvent VehicleDeparted(string fleet, string vehicle, string? order) =>
        Create("vehicle.departed", fleet, new { vehicle, order });

    /// <summary>A vehicle reports where it is, which moves the estimates.</summary>
    public static DispatchEvent VehicleLocated(string fleet, string vehicle, Place place) =>
        VehicleLocated(fleet, vehicle, place, accuracy: null);

    /// <summary>A driver has served a stop.</summary>
    public static DispatchEvent StopCompleted(string fleet, string vehicle, string? order, PlanStopKind? kind) =>
        StopCompleted(fleet, vehicle, order, kind, meta: null);

    /// <summary>A driver could not serve a stop, which closes its order as failed.</summary>
    public static DispatchEvent StopFailed(string fleet, string vehicle, string? order, PlanStopKind? kind) =>
        StopFailed(fleet, vehicle, order, kind, meta: null);

    /// <summary>A driver has served an order's stop.</summary>
    public static DispatchEvent StopCompleted(string fleet, string vehicle, string order) =>
        Create("stop.completed", fleet, new { vehicle, order });

    /// <summary>Scales speed everywhere, in an area, or on one link.</summary>
    public static DispatchEvent TrafficChanged(
        string fleet,
        string key,
        double factor,
        CircularArea? area,
        TrafficLink? link,
        DateTimeOffset? from,
        DateTimeOffset? until,
        TrafficAudience? visibleTo
    ) => TrafficChanged(fleet, key, factor, area, link, from, until, visibleTo, road: null);

    /// <summary>
    /// Scales speed everywhere, in an area, on a road or on one link. Give a factor or a speed, and at most one scope.
    /// </summary>
    public static DispatchEvent TrafficChanged(
        string fleet,
        string key,
        double? factor = null,
        CircularArea? area = null,
        TrafficLink? link = null,
        DateTimeOffset? from = null,
        DateTimeOffset? until = null,
        TrafficAudience? visibleTo = null,
        TrafficRoad? road = null,
        double? speedKmh = null,
        bool? bothWays = null
    )
    {
        var body = new DispatchEventBody.TrafficChanged
        {
            Key = key,
            Area = area,
            Link = link,
            From = from,
            Until = until,
            VisibleTo = visibleTo,
            Road = road,
            SpeedKmh = speedKmh,
            BothWays = bothWays,
        };
        if (factor is { } given)
            body.More["factor"] = given;
        return FromBody(fleet, body);
    }

    /// <summary>
    /// The fields of its type, as the class for that type, such as <see cref="DispatchEventBody.OrderPlaced"/>.
    /// </summary>
    /// <exception cref="JsonException">The type is unknown, or a field is of the wrong kind.</exception>
    public DispatchEventBody ReadBody() =>
        PublicJson.Convert<DispatchEventBody>(new Dictionary<string, object?>(More) { ["type"] = Type })!;
}
