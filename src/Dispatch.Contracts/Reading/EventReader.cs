using System.Text.Json;

namespace Dispatch.Contracts;

/// <summary>An event as it came in: read whole, or else with its errors and whatever identity could be made out.</summary>
internal sealed record IncomingEvent(FleetEvent? Event, string? Fleet, string? Id, double? Time, InputError[] Errors)
{
    /// <summary>Where it starts in the text that held it.</summary>
    public int Line { get; init; }

    public static IncomingEvent Of(FleetEvent known) => new(known, known.Fleet, known.Id, known.Time, []);
}

/// <summary>Reads and validates events. It checks all that can be checked without knowing the fleet.</summary>
internal static class EventReader
{
    private const double LongestRequestedSearch = 3600;

    private static readonly Dictionary<string, Func<JsonFields, FleetEvent>> Readers = new()
    {
        ["fleet.configured"] = Configured,
        ["fleet.removed"] = _ => new FleetRemoved(),
        ["plan.requested"] = fields => new PlanRequested(fields["seconds"]?.Number(0, LongestRequestedSearch) ?? 1),
        ["demand.forecast"] = WaveReader.Forecast,
        ["vehicle.added"] = fields => new VehicleAdded(ModelReader.Vehicle(fields.Required("vehicle"))),
        ["vehicle.changed"] = fields => new VehicleChanged(ModelReader.Vehicle(fields.Required("vehicle"))),
        ["vehicle.removed"] = fields => new VehicleRemoved(Vehicle(fields)),
        ["vehicle.loading"] = fields => new VehicleLoading(Vehicle(fields), ModelReader.Ids(fields["orders"])),
        ["vehicle.departed"] = Departed,
        ["vehicle.located"] = fields => new VehicleLocated(
            Vehicle(fields),
            ModelReader.Place(fields.Required("place"))
        ),
        ["vehicle.returned"] = fields => new VehicleReturned(Vehicle(fields)),
        ["stop.started"] = fields => Stop(fields, (vehicle, order, kind) => new StopStarted(vehicle, order, kind)),
        ["stop.completed"] = fields => Stop(fields, (vehicle, order, kind) => new StopCompleted(vehicle, order, kind)),
        ["stop.failed"] = fields => Stop(fields, (vehicle, order, kind) => new StopFailed(vehicle, order, kind)),
        ["order.placed"] = fields => new OrderPlaced(ModelReader.Order(fields.Required("order"))),
        ["order.changed"] = fields => new OrderChanged(ModelReader.Order(fields.Required("order"))),
        ["order.cancelled"] = fields => new OrderCancelled(Order(fields)),
        ["order.unloaded"] = Unloaded,
        ["order.pinned"] = fields => new OrderPinned(Order(fields), Vehicle(fields), fields["position"]?.Integer()),
        ["order.unpinned"] = Unpinned,
        ["traffic.changed"] = fields => TravelReader.Changed(fields, Key(fields)),
        ["traffic.snapshot"] = fields => TravelReader.Snapshot(fields, Key(fields)),
        ["traffic.cleared"] = fields => new TrafficCleared(Key(fields))
        {
            VisibleTo = fields["visibleTo"]?.Choice<Audience>(),
        },
        ["city.added"] = fields => new CityAdded(ModelReader.City(fields.Required("city"))),
        ["city.moved"] = fields => new CityMoved(ModelReader.City(fields.Required("city"))),
        ["city.removed"] = fields => new CityRemoved(fields.Required("city").Id()),
    };

    /// <summary>Reads one event, a list of them, or JSON Lines. Throws if the text is none of these.</summary>
    public static List<IncomingEvent> ReadAll(ReadOnlySpan<byte> text)
    {
        List<IncomingEvent> events = [];
        foreach (var (value, line) in JsonText.Split(text))
        {
            if (value.ValueKind == JsonValueKind.Array)
                events.AddRange(value.EnumerateArray().Select(item => Read(item) with { Line = line }));
            else if (value.ValueKind == JsonValueKind.Object)
                events.Add(Read(value) with { Line = line });
            else
                throw new InputException($"line {line}", "expected an event: a JSON object with a type and a fleet");
        }
        return events.Count > 0 ? events : throw new InputException("", "expected at least one event, found none");
    }

    public static IncomingEvent Read(JsonElement element)
    {
        List<InputError> errors = [];
        var incoming = new JsonValue(element, "", errors).Object(fields =>
        {
            var type = fields.Required("type");
            var fleet = Checked(fields.Required("fleet"), FleetName);
            var id = fields["id"] is { } given ? Checked(given, value => value.Id()) : null;
            var time = fields["time"] is { } stamp ? Checked<double?>(stamp, value => value.Time()) : null;
            var name = type.Text();
            if (Readers.TryGetValue(name, out var read))
                return new IncomingEvent(
                    read(fields) with
                    {
                        Fleet = fleet ?? "",
                        Id = id,
                        Time = time,
                    },
                    fleet,
                    id,
                    time,
                    []
                );
            if (type.Element.ValueKind == JsonValueKind.String)
                type.Fail(Names.Unknown("event type", name, Readers.Keys));
            fields.AcceptAny();
            return new IncomingEvent(null, fleet, id, time, []);
        });
        return errors.Count == 0 ? incoming : incoming with { Event = null, Errors = [.. errors] };
    }

    private static T? Checked<T>(JsonValue value, Func<JsonValue, T> read)
    {
        var errorsBefore = value.ErrorCount;
        var result = read(value);
        return value.ErrorCount == errorsBefore ? result : default;
    }

    private static string FleetName(JsonValue value)
    {
        var name = value.Element.ValueKind == JsonValueKind.String ? value.Text() : "";
        if (!Names.IsFleet(name))
            value.Expected("a fleet name: 1 to 64 letters, digits, '-' or '_'");
        return name;
    }

    private static string Vehicle(JsonFields fields) => fields.Required("vehicle").Id();

    private static string Order(JsonFields fields) => fields.Required("order").Id();

    private static string Key(JsonFields fields) => fields.Required("key").Id();

    private static FleetConfigured Configured(JsonFields fields) =>
        new()
        {
            Mode = fields["mode"]?.Choice<FleetMode>(),
            Travel = fields["travel"] is { } travel ? TravelReader.Travel(travel) : null,
            Clock = fields["clock"]?.Choice<ClockKind>(),
            Strategy = fields["strategy"]?.Choice<Strategy>(),
            Algorithm = fields["algorithm"]?.Text(),
            Set = fields["set"]?.Object(Parameters),
            Objective = fields["objective"]?.Choice<Objective>(),
            SpeedProfile = fields["speedProfile"] is { } profile ? TravelReader.SpeedProfile(profile) : null,
            TimeZone = fields["timeZone"] is { } zone ? TravelReader.TimeZone(zone) : null,
            Stability = fields["stability"]?.Number(),
            Stock = fields["stock"]?.Choice<StockKind>(),
            EtaThreshold = fields["etaThreshold"]?.Number(),
            ServiceArea = fields["serviceArea"] is { } area ? ModelReader.Area(area) : null,
            Waves = fields["waves"] is { } waves ? WaveReader.Waves(waves) : null,
            ForecastDays = fields["forecastDays"]?.Integer(0, WaveReader.MostForecastDays),
        };

    /// <summary>Names and values as text. Only the algorithm knows which of them are right.</summary>
    public static Dictionary<string, string> Parameters(JsonFields fields)
    {
        fields.AcceptAny();
        Dictionary<string, string> values = [];
        if (fields.Owner.Element.ValueKind != JsonValueKind.Object)
            return values;
        foreach (var property in fields.Owner.Element.EnumerateObject())
            values[property.Name] =
                property.Value.ValueKind == JsonValueKind.String
                    ? property.Value.GetString()!
                    : property.Value.GetRawText();
        return values;
    }

    private static VehicleDeparted Departed(JsonFields fields)
    {
        var departed = new VehicleDeparted(
            Vehicle(fields),
            fields["order"]?.Id(),
            fields["kind"]?.Choice<StopKind>(),
            ModelReader.Ids(fields["loaded"]),
            (long?)fields["planVersion"]?.Number()
        );
        if (departed.Kind == StopKind.Break)
            fields.Fail("kind", "a break is not driven to; report it with stop.started and stop.completed");
        else
            CheckOrderFitsKind(
                fields,
                departed.Order,
                departed.Kind ?? (departed.Order is null ? StopKind.Reload : null)
            );
        return departed;
    }

    private static StopReport Stop(JsonFields fields, Func<string, string?, StopKind?, StopReport> create)
    {
        var report = create(Vehicle(fields), fields["order"]?.Id(), fields["kind"]?.Choice<StopKind>());
        CheckOrderFitsKind(fields, report.Order, report.Kind);
        return report;
    }

    private static void CheckOrderFitsKind(JsonFields fields, string? order, StopKind? kind)
    {
        var needsOrder = kind is not (StopKind.Break or StopKind.Reload);
        if (needsOrder && order is null)
            fields.Fail("order", "is required");
        if (!needsOrder && order is not null)
            fields.Fail("order", "a break or a reload has no order");
    }

    private static OrderUnloaded Unloaded(JsonFields fields)
    {
        var unloaded = new OrderUnloaded(
            Order(fields),
            fields["place"] is { } place ? ModelReader.Place(place) : null,
            fields["vehicle"]?.Id()
        );
        if (unloaded.Place is null == unloaded.Vehicle is null)
            fields.Fail("place", "give the place or the vehicle that the goods moved to, and only one of them");
        return unloaded;
    }

    private static OrderUnpinned Unpinned(JsonFields fields)
    {
        // Senders may mirror the pin that they lift; an order has only one, so these decide nothing.
        fields["vehicle"]?.Id();
        fields["position"]?.Integer();
        return new OrderUnpinned(Order(fields));
    }
}
