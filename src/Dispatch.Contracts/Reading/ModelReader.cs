using System.Text.Json;

namespace Dispatch.Contracts;

/// <summary>Reads places, orders and vehicles, as events and static instances both hold them.</summary>
internal static class ModelReader
{
    private const int MostDimensions = 16;
    private const int MostWindows = 400;
    private const int MostBreaks = 64;

    public static Place Place(JsonValue value) =>
        value.Object(fields =>
        {
            var place = new Place
            {
                Lat = Latitude(fields["lat"]),
                Lon = fields["lon"]?.Number(-180, 180),
                X = fields["x"]?.Number(-JsonValue.Largest),
                Y = fields["y"]?.Number(-JsonValue.Largest),
                Index = fields["index"]?.Integer(),
            };
            if (place.Lat is null != place.Lon is null)
                fields.Fail(place.Lat is null ? "lat" : "lon", "is required: lat and lon come together");
            else if (place.X is null != place.Y is null)
                fields.Fail(place.X is null ? "x" : "y", "is required: x and y come together");
            else if (place.Lat is not null && place.X is not null)
                fields.Owner.Fail("give lat and lon, or x and y, not both");
            else if (!place.HasCoordinates() && place.Index is null)
                fields.Owner.Fail("a place needs lat and lon, x and y, or index");
            return place;
        });

    public static Area Area(JsonValue value) =>
        value.Object(fields => new Area(Place(fields.Required("center")), fields.Required("radius").Number()));

    public static City City(JsonValue value) =>
        value.Object(fields => new City(
            fields.Required("id").Id(),
            Place(fields.Required("place")),
            fields["meta"]?.Meta()
        ));

    public static Order Order(JsonValue value) => Order(value, null);

    /// <summary>With <paramref name="fallbackId"/>, the order need not have an id of its own.</summary>
    public static Order Order(JsonValue value, string? fallbackId) =>
        value.Object(fields =>
        {
            var order = new Order(fallbackId is null ? fields.Required("id").Id() : fields["id"]?.Id() ?? fallbackId)
            {
                Load = Amounts(fields["load"]),
                Skills = Ids(fields["skills"]) ?? [],
                Priority = fields["priority"]?.Integer(0, 100) ?? 0,
                Prize = fields["prize"]?.Number(),
                ReadyAt = fields["readyAt"]?.Time(),
                Pickup = fields["pickup"]?.Object(Visit),
                Delivery = fields["delivery"]?.Object(Visit),
                Meta = fields["meta"]?.Meta(),
            };
            if (order.Pickup is null && order.Delivery is null)
                fields.Owner.Fail("an order needs a delivery, a pickup or both");
            return order;
        });

    public static Vehicle Vehicle(JsonValue value) =>
        value.Object(fields =>
        {
            var id = fields.Required("id").Id();
            var start = Place(fields.Required("start"));
            var shift = fields["shift"];
            var shifts = fields["shifts"];
            if (shift is not null && shifts is not null)
                fields.Fail("shifts", "give shift or shifts, not both");
            var vehicle = new Vehicle(
                id,
                start,
                fields["end"] is { } end ? Place(end)
                    : fields.IsNull("end") ? null
                    : start
            )
            {
                Shifts = shift is { } only ? [Window(only)] : Shifts(shifts),
                Capacity = Amounts(fields["capacity"]),
                Skills = Ids(fields["skills"]) ?? [],
                SpeedFactor = fields["speedFactor"]?.Number(0.001, 1000) ?? 1,
                Breaks = fields["breaks"]?.List(item => item.Object(Break), MostBreaks) ?? [],
                MaxDuration = fields["maxDuration"]?.Number(),
                MaxDistance = fields["maxDistance"]?.Number(),
                MaxStops = fields["maxStops"]?.Integer(),
                Reload = fields["reload"]?.Object(reload => new Reload(reload["service"]?.Number() ?? 0)),
                Costs = fields["costs"]?.Object(Costs) ?? Contracts.Costs.Default,
                Meta = fields["meta"]?.Meta(),
            };
            if (vehicle.Breaks.DistinctBy(pause => pause.Id).Count() < vehicle.Breaks.Length)
                fields.Fail("breaks", "two breaks have the same id");
            return vehicle;
        });

    public static string[]? Ids(JsonValue? value) => value?.List(item => item.Id());

    private static double? Latitude(JsonValue? value)
    {
        if (
            value is not { Element.ValueKind: JsonValueKind.Number } number
            || !number.Element.TryGetDouble(out var lat)
            || Math.Abs(lat) is <= 90 or > 180
        )
            return value?.Number(-90, 90);
        number.Fail($"{lat} is no latitude (-90 to 90); are lat and lon swapped?");
        return 0;
    }

    private static Visit Visit(JsonFields fields) =>
        new(Place(fields.Required("place")))
        {
            Service = fields["service"]?.Number() ?? 0,
            Setup = fields["setup"]?.Number() ?? 0,
            Windows = Windows(fields["windows"]),
            MaxLate = fields["maxLate"]?.Number(),
            LatePerHour = fields["latePerHour"]?.Number(),
            UrgencyPerHour = fields["urgencyPerHour"]?.Number() ?? 0,
        };

    private static DriverBreak Break(JsonFields fields) =>
        new(fields.Required("id").Id(), fields["service"]?.Number() ?? 0, Windows(fields["windows"]));

    private static Costs Costs(JsonFields fields) =>
        new(
            fields["fixed"]?.Number() ?? 0,
            fields["perKm"]?.Number() ?? 0,
            fields["perHour"]?.Number() ?? Contracts.Costs.Default.PerHour,
            fields["perDutyHour"]?.Number() ?? 0
        );

    private static double[] Amounts(JsonValue? value) => value?.List(item => item.Number(), MostDimensions) ?? [];

    private static Window Window(JsonValue value)
    {
        if (value.Element.ValueKind != JsonValueKind.Array || value.Element.GetArrayLength() != 2)
        {
            value.Expected("a pair of times, [from, to]");
            return default;
        }
        var errorsBefore = value.ErrorCount;
        var ends = value.List(end => end.Time());
        if (ends[1] < ends[0] && value.ErrorCount == errorsBefore)
            value.Fail($"ends at {Times.Format(ends[1])}, before it starts at {Times.Format(ends[0])}");
        return new Window(ends[0], ends[1]);
    }

    private static Window[] Windows(JsonValue? value) =>
        Contracts.Window.Joined(value?.List(Window, MostWindows) ?? []);

    private static Window[] Shifts(JsonValue? value)
    {
        Window[] shifts = [.. (value?.List(Window, MostWindows) ?? []).OrderBy(shift => shift.From)];
        if (shifts.Zip(shifts.Skip(1)).Any(pair => pair.Second.From < pair.First.To))
            value?.Fail("shifts must not overlap");
        return shifts;
    }
}
