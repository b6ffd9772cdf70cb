using Dispatch.Contracts;
using static Dispatch.Formats.FieldKind;

namespace Dispatch.Formats;

/// <summary>A table whose rows are vehicles, or kinds of vehicle with a count. What a row leaves out comes from the flags and the depot.</summary>
internal sealed class VehicleTable
{
    private const int MostVehicles = 100_000;

    private static readonly Field Id = new(
        "id",
        Text,
        "vehicleid vehicle van truck driverid driver plate registration name vehiclename fahrzeug"
    );
    private static readonly Field Count = new("count", Number, "vehicles numberofvehicles available anzahl");
    private static readonly PlaceFields Start = PlaceFields.Usual.Select(field => field.OrOf("start", "depot", "home"));
    private static readonly PlaceFields End = PlaceFields.Usual.Select(field => field.Of("end", "finish"));
    private static readonly Field Returns = new("return", Text, "returns returntodepot roundtrip");
    private static readonly WindowFields Shift = new(
        WindowFields.Usual.From.OrOf("shift", "work"),
        WindowFields.Usual.To.OrOf("shift", "work"),
        new("shift", Time, "shifts hours workinghours window timewindow")
    );
    private static readonly Field Capacity = new(
        "capacity",
        Number,
        "cap maxcapacity vehiclecapacity capacity1 kapazität"
    );
    private static readonly Field[] Capacities =
    [
        .. LoadFields.All.Select(load =>
            load.Name is "load2" or "load3"
                ? new Field($"capacity{load.Name[^1]}", Number, $"max{load.Name}")
                : new Field($"max_{load.Name}", Number, string.Join(' ', load.OrOf("capacity", "max").Headings))
        ),
    ];
    private static readonly Field Skills = new("skills", Text, "skill equipment capabilities");
    private static readonly Field SpeedFactor = new("speed_factor", Number);
    private static readonly Field MaxDuration = new("max_duration", Number, "maxtime maxroutetime");
    private static readonly Field MaxDistance = new("max_distance", Number, "range");
    private static readonly Field MaxStops = new("max_stops", Number, "maxorders maxtasks");
    private static readonly Field Break = new("break", Number, "breakduration breaklength pause");
    private static readonly WindowFields BreakWindow = WindowFields.Usual.Select(field => field.Of("break"));
    private static readonly Field Reload = new("reload", Number, "reloadtime");
    private static readonly Field Fixed = new("fixed_cost", Number, "fixed costfixed");
    private static readonly Field PerKm = new("per_km", Number, "costperkm");
    private static readonly Field PerHour = new("per_hour", Number, "costperhour");
    private static readonly Field PerDutyHour = new("per_duty_hour", Number, "costperdutyhour");

    private readonly Table table;
    private readonly OrderTable orders;
    private readonly Field?[] capacityOfLoad;

    public VehicleTable(Table table, OrderTable orders)
    {
        this.table = table;
        this.orders = orders;
        table.Ignore([
            .. new[] { Start, End }.SelectMany(place =>
                orders.IsOnGlobe ? [place.X, place.Y] : new[] { place.Lat, place.Lon, place.LatLon }
            ),
        ]);
        capacityOfLoad =
        [
            .. orders
                .Loads.Select(load => Capacities[Array.IndexOf(LoadFields.All, load)])
                .Select(named => table.Has(named) ? named : null),
        ];
        if (table.Has(Capacity) && orders.Loads.Count > 0 && capacityOfLoad[0] is null)
        {
            if (orders.Loads.Count > 1 && orders.Loads[0].Name != "load")
                throw table.HeadingError(
                    $"'capacity' may limit the {string.Join(" or the ", orders.Loads.Select(load => load.Name))}; "
                        + $"name the column 'max_{orders.Loads[0].Name}', for example"
                );
            capacityOfLoad[0] = Capacity;
        }
        // With one of each, a capacity is for that load whatever the two are called.
        if (capacityOfLoad is [null] && Capacities.Where(table.Has).ToArray() is [var only])
            capacityOfLoad[0] = only;
        table.Ignore([.. Capacities.Append(Capacity).Except(capacityOfLoad).OfType<Field>()]);
    }

    public static Vocabulary Vocabulary { get; } =
        new([
            Id,
            Count,
            .. Start.All,
            .. End.All,
            Returns,
            .. Shift.All,
            Capacity,
            .. Capacities,
            Skills,
            SpeedFactor,
            MaxDuration,
            MaxDistance,
            MaxStops,
            Break,
            .. BreakWindow.All,
            Reload,
            Fixed,
            PerKm,
            PerHour,
            PerDutyHour,
        ]);

    public string? Note =>
        table.Carried is [_, ..] unused
            ? $"columns of the vehicles that are not used, and are carried through: {table.Describe(unused.Select(pair => pair.Column))}"
            : null;

    public static bool IsNamedSo(Sheet sheet) =>
        Vocabulary.Plain(sheet.Name ?? "").TrimEnd('s')
            is "vehicle"
                or "fleet"
                or "van"
                or "truck"
                or "driver"
                or "fahrzeuge";

    public Vehicle[] Read(TableClock clock, Place? depot, double[] capacity, Window[] shifts)
    {
        var carried = table.Carried;
        Dictionary<string, int> rowOfId = [];
        Vehicle[] vehicles =
        [
            .. table
                .Read(table.Rows, cells =>
                {
                    var row = new TableRow(table, cells, clock);
                    var vehicle = Vehicle(row, depot, capacity, shifts) with { Meta = row.Meta(carried) };
                    var name = row.Id(Id);
                    var count = row.Whole(Count, 0, MostVehicles) ?? 1;
                    if (rowOfId.Count + count > MostVehicles)
                        throw row.Error(Count, $"makes more than {MostVehicles} vehicles");
                    return Enumerable
                        .Range(1, count)
                        .Select(number =>
                            name is null ? $"{rowOfId.Count + 1}"
                            : count == 1 ? name
                            : $"{name}-{number}"
                        )
                        .Select(id =>
                            rowOfId.TryAdd(id, row.Number)
                                ? vehicle with
                                {
                                    Id = id,
                                }
                                : throw row.Error(Id, $"{Names.Quote(id)} is in row {rowOfId[id]} too")
                        )
                        .ToArray();
                })
                .SelectMany(kind => kind),
        ];
        return vehicles.Length > 0 ? vehicles : throw table.HeadingError("the table of vehicles has none");
    }

    private Vehicle Vehicle(TableRow row, Place? depot, double[] capacity, Window[] shifts)
    {
        var start = PlaceIn(row, Start)
            ?? depot
            ?? throw row.Error(
                null,
                "the vehicle has no start, and there is no depot; add an order whose id is 'depot', or give --depot"
            );
        var end = PlaceIn(row, End);
        var returns = row.Flag(Returns);
        if (end is not null && returns == false)
            throw row.Error(Returns, "is no, but the vehicle has an end");
        var pause = row.Duration(Break);
        var pauseWindows = row.Windows([BreakWindow], null);
        // A break with only a start and an end lasts from the one to the other.
        if (pause is null && pauseWindows is [var whole] && whole.To < Window.EndOfTime)
            (pause, pauseWindows) = (whole.To - whole.From, [whole with { To = whole.From }]);
        if (pause is null && pauseWindows.Length > 0)
            throw row.Error(Break, "the break needs a length, in a column 'break'");
        double[] limits =
        [
            .. capacityOfLoad.Select(
                (field, at) =>
                    (field is null ? null : row.Amount(field))
                    ?? (at < capacity.Length ? capacity[at] : JsonValue.Largest)
            ),
        ];
        // The default of 3,600 an hour would drown a price in money.
        var hasOwnRate = row.Amount(PerKm) > 0 || row.Amount(PerDutyHour) > 0;
        return new Vehicle("", start, returns == false ? null : end ?? start)
        {
            Shifts = row.Windows([Shift], null) is [_, ..] own ? own : shifts,
            Capacity = limits[..(Array.FindLastIndex(limits, limit => limit < JsonValue.Largest) + 1)],
            Skills = row.List(Skills),
            SpeedFactor = row.Amount(SpeedFactor, 0.001, 1000) ?? 1,
            MaxDuration = row.Duration(MaxDuration, isLong: true),
            MaxDistance = row.Amount(MaxDistance, most: 1e8) * MetresIn(row),
            MaxStops = row.Whole(MaxStops, 0, int.MaxValue),
            Breaks = pause > 0 ? [new DriverBreak("break", pause.Value, pauseWindows)] : [],
            Reload = row.Duration(Reload) is { } reload ? new Reload(reload) : null,
            Costs = new Costs(
                row.Amount(Fixed) ?? 0,
                row.Amount(PerKm) ?? 0,
                row.Amount(PerHour) ?? (hasOwnRate ? 0 : Costs.Default.PerHour),
                row.Amount(PerDutyHour) ?? 0
            ),
        };
    }

    private Place? PlaceIn(TableRow row, PlaceFields fields) =>
        row.Place(fields) is not { } place ? null
        : TablePlaces.Doubt(place, orders.Middle) is { } doubt
            ? throw row.Error(table.Has(fields.Lat) ? fields.Lat : fields.LatLon, doubt)
        : place;

    private double MetresIn(TableRow row) =>
        (table[MaxDistance] is { } column ? table.UnitOf(column)?.ToLowerInvariant() : null) switch
        {
            null or "m" => 1,
            "km" => 1000,
            "mi" or "miles" => 1609.344,
            var other => throw row.Error(MaxDistance, $"{Names.Quote(other)} is no unit of distance; use m, km or mi"),
        };
}
