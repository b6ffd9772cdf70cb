using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>Reads each field of a VROOM request. Unlike VROOM it refuses a field that it does not know, since that is a rule that would be lost.</summary>
internal sealed class VroomReader
{
    private const int MostDimensions = 64;
    private const int MostWindows = 400;
    private const int MostBreaks = 64;
    private const double Largest = VroomRequest.Largest;

    /// <summary>The length of every amount: that of the first vehicle's capacity.</summary>
    private int? dimensions;

    public static VroomRequest Read(JsonValue root) => root.Object(new VroomReader().Request);

    private static double Whole(JsonValue value, double most = Largest)
    {
        var number = value.Number(0, most);
        if (!double.IsInteger(number))
            value.Expected("a whole number");
        return number;
    }

    private static double? Optional(JsonValue? value, double most = Largest) =>
        value is { } given ? Whole(given, most) : null;

    private static ulong Id(JsonValue value)
    {
        if (
            value.Element.ValueKind == JsonValueKind.Number
            && value.Element.TryGetDecimal(out var number)
            && decimal.IsInteger(number)
            && number is >= 0 and <= ulong.MaxValue
        )
            return (ulong)number;
        value.Expected("an id: a whole number from 0 up");
        return 0;
    }

    private static string? Description(JsonFields fields) =>
        fields["description"]?.Text() is { Length: > 0 } text ? text : null;

    private static string[] Skills(JsonFields fields) => fields["skills"]?.List(skill => $"{Whole(skill)}") ?? [];

    private static int Priority(JsonFields fields) => fields["priority"]?.Integer(0, 100) ?? 0;

    private static VroomLocation? Location(JsonFields fields, string name)
    {
        var pair = fields[name];
        var index = fields[$"{name}_index"]?.Integer();
        var coordinates = pair?.List(part => part.Number(-JsonValue.Largest));
        if (coordinates is { Length: not 2 } && pair?.Element.ValueKind == JsonValueKind.Array)
            pair?.Fail("expected two numbers, [lon, lat]");
        return pair is null && index is null
            ? null
            : new VroomLocation(fields.Owner.Field(name).Path, index, coordinates);
    }

    private static Window Window(JsonValue value)
    {
        var errorsBefore = value.ErrorCount;
        if (value.List(end => Whole(end)) is [var from, var to] && from <= to)
            return new Window(from, to);
        if (value.ErrorCount == errorsBefore)
            value.Fail("expected [start, end], with the start no later than the end");
        return default;
    }

    private static Window[] Windows(JsonFields fields)
    {
        if (fields["time_windows"] is not { } value)
            return [];
        var errorsBefore = value.ErrorCount;
        Window[] windows = [.. value.List(Window, MostWindows).OrderBy(window => window.From)];
        if (value.ErrorCount > errorsBefore)
            return windows;
        if (windows.Length == 0)
            value.Fail("is empty; leave it out for any time");
        else if (windows.Zip(windows.Skip(1)).Any(pair => pair.Second.From <= pair.First.To))
            value.Fail("windows must not overlap or touch");
        return windows;
    }

    private static Dictionary<string, T> ByName<T>(JsonValue? value, Func<JsonValue, T> read)
    {
        Dictionary<string, T> items = [];
        if (value is not { } owner)
            return items;
        if (owner.Element.ValueKind != JsonValueKind.Object)
        {
            owner.Expected("an object");
            return items;
        }
        foreach (var property in owner.Element.EnumerateObject())
        {
            var item = owner.Field(Names.Quote(property.Name)[1..^1], property.Value);
            if (!items.TryAdd(property.Name, read(item)))
                item.Fail("is given twice");
        }
        return items;
    }

    private static TimesByType Times(JsonFields fields, string name) =>
        new(Optional(fields[name]) ?? 0, ByName(fields[$"{name}_per_type"], time => Whole(time)));

    private static double[][]? Matrix(JsonValue? value)
    {
        if (value is not { } matrix)
            return null;
        var rows = matrix.List(Row);
        if (rows.Length == 0 && matrix.Element.ValueKind == JsonValueKind.Array)
            matrix.Fail("a matrix needs at least one row");
        if (Array.FindIndex(rows, row => row.Length != rows.Length) is >= 0 and var at)
            matrix.Item(at).Fail($"has {rows[at].Length} cells, but the matrix has {rows.Length} rows");
        return rows;
    }

    // Not List(): a path for each of a million good cells would take longer than parsing them.
    private static double[] Row(JsonValue row)
    {
        if (row.Element.ValueKind != JsonValueKind.Array)
            return row.List(cell => Whole(cell));
        var cells = new double[row.Element.GetArrayLength()];
        var column = 0;
        foreach (var cell in row.Element.EnumerateArray())
        {
            cells[column] =
                cell.ValueKind == JsonValueKind.Number && cell.TryGetUInt32(out var number)
                    ? number
                    : Whole(row.Item(column, cell));
            column++;
        }
        return cells;
    }

    private static VroomMatrices Matrices(JsonFields fields)
    {
        var matrices = new VroomMatrices(
            fields.Owner.Path,
            Matrix(fields["durations"]),
            Matrix(fields["distances"]),
            Matrix(fields["costs"])
        );
        if (matrices is { Distances: not null, Durations: null })
            fields.Fail("distances", "needs durations too");
        return matrices;
    }

    private static VroomOptions Options(JsonFields fields) =>
        new(
            fields["g"]?.Flag() ?? false,
            fields["c"]?.Flag() ?? false,
            fields["l"]?.Number(0, 1e6),
            fields["t"]?.Integer(1),
            fields["x"]?.Integer(0, 5)
        );

    private static VroomCosts Costs(JsonFields fields) =>
        new(
            Optional(fields["fixed"]) ?? 0,
            Optional(fields["per_hour"]) ?? VroomCosts.UsualPerHour,
            Optional(fields["per_km"]) ?? 0,
            Optional(fields["per_task_hour"]) ?? 0
        );

    private static VroomStep Step(JsonFields fields)
    {
        var type = fields.Required("type").Choice<VroomStepType>();
        var at = Optional(fields["service_at"]);
        var bounds = new Window(
            Math.Max(at ?? 0, Optional(fields["service_after"]) ?? 0),
            Math.Min(at ?? double.PositiveInfinity, Optional(fields["service_before"]) ?? double.PositiveInfinity)
        );
        var id = type is VroomStepType.Start or VroomStepType.End ? fields["id"] : fields.Required("id");
        return new VroomStep(fields.Owner.Path, type, id is { } given ? Id(given) : 0, bounds);
    }

    private VroomRequest Request(JsonFields fields)
    {
        var vehicles = fields.Required("vehicles").List(vehicle => vehicle.Object(Vehicle));
        VroomOrder[] orders =
        [
            .. fields["jobs"]?.List(job => job.Object(Job)) ?? [],
            .. fields["shipments"]?.List(shipment => shipment.Object(Shipment)) ?? [],
        ];
        var matrices = ByName(fields["matrices"], profile => profile.Object(Matrices));
        if (Matrix(fields["matrix"]) is { } old)
        {
            if (fields["matrices"] is null)
                matrices[VroomVehicle.UsualProfile] = new VroomMatrices("matrix", old, null, null);
            else
                fields.Fail("matrix", "give matrices or matrix, not both");
        }
        var options = fields["options"]?.Object(Options) ?? new VroomOptions();
        if (fields.Owner.ErrorCount == 0 && vehicles.Length == 0)
            fields.Fail("vehicles", "is empty");
        if (fields.Owner.ErrorCount == 0 && orders.Length == 0)
            fields.Fail("jobs", "a request needs at least one job or shipment");
        return new VroomRequest(vehicles, orders, matrices, options);
    }

    private VroomVehicle Vehicle(JsonFields fields)
    {
        var capacity = Amount(fields["capacity"]);
        if (capacity is null && dimensions > 0)
            fields.Fail("capacity", $"is required, since the first vehicle has one of {dimensions} numbers");
        dimensions ??= 0;
        var id = Id(fields.Required("id"));
        var start = Location(fields, "start");
        var end = Location(fields, "end");
        if (start is null && end is null)
            fields.Owner.Fail("a vehicle needs a start or an end");
        var breaks = fields["breaks"]?.List(pause => pause.Object(Break), MostBreaks) ?? [];
        return new VroomVehicle(
            fields.Owner.Path,
            id,
            start,
            end,
            capacity ?? [],
            Skills(fields),
            fields["time_window"] is { } shift ? Window(shift) : null,
            fields["costs"]?.Object(Costs) ?? new VroomCosts()
        )
        {
            Profile = fields["profile"]?.Text() is { Length: > 0 } profile ? profile : VroomVehicle.UsualProfile,
            Type = fields["type"]?.Text(),
            Description = Description(fields),
            SpeedFactor = fields["speed_factor"]?.Number(0.001, 5) ?? 1,
            MaxTasks = Optional(fields["max_tasks"]) is { } most ? (int)Math.Min(most, int.MaxValue) : null,
            MaxTravelTime = Optional(fields["max_travel_time"]),
            MaxDistance = Optional(fields["max_distance"]),
            Breaks =
            [
                .. breaks.OrderBy(pause => pause.Windows is [var first, ..] ? (first.From, first.To) : (0, Largest)),
            ],
            Steps = fields["steps"]?.List(step => step.Object(Step)) ?? [],
        };
    }

    private VroomBreak Break(JsonFields fields) =>
        new(
            fields.Owner.Path,
            Id(fields.Required("id")),
            Windows(fields),
            Optional(fields["service"]) ?? 0,
            Amount(fields["max_load"]),
            Description(fields)
        );

    private VroomOrder Job(JsonFields fields)
    {
        var delivery = Amount(fields["delivery"]);
        var pickup = Amount(fields["pickup"]);
        var old = Amount(fields["amount"]);
        // Some clients send the old field along as a copy of the new one.
        if (old is not null && (delivery ?? pickup) is not null && !old.SequenceEqual(delivery ?? Nothing()))
            fields.Fail("amount", "is the old name of delivery, and differs from it; leave it out");
        return new VroomOrder(
            fields.Owner.Path,
            [Task(fields, VroomStepType.Job, delivery ?? old ?? Nothing(), pickup ?? Nothing())],
            Skills(fields),
            Priority(fields)
        );
    }

    private VroomOrder Shipment(JsonFields fields)
    {
        var amount = Amount(fields["amount"]) ?? Nothing();
        var pickup = fields.Required("pickup").Object(task => Task(task, VroomStepType.Pickup, Nothing(), amount));
        var delivery = fields
            .Required("delivery")
            .Object(task => Task(task, VroomStepType.Delivery, amount, Nothing()));
        return new VroomOrder(fields.Owner.Path, [pickup, delivery], Skills(fields), Priority(fields));
    }

    private static VroomTask Task(JsonFields fields, VroomStepType type, double[] delivery, double[] pickup)
    {
        var id = Id(fields.Required("id"));
        var location = Location(fields, "location");
        if (location is null)
            fields.Fail("location", "is required, or else location_index");
        return new VroomTask(
            fields.Owner.Path,
            type,
            id,
            location ?? new VroomLocation("", null, null),
            Windows(fields),
            Description(fields)
        )
        {
            Setup = Times(fields, "setup"),
            Service = Times(fields, "service"),
            Delivery = delivery,
            Pickup = pickup,
        };
    }

    private double[] Nothing() => new double[dimensions ?? 0];

    private double[]? Amount(JsonValue? value)
    {
        var errorsBefore = value?.ErrorCount;
        if (value?.List(part => Whole(part), MostDimensions) is not { } amount)
            return null;
        if (amount.Length != (dimensions ??= amount.Length) && value?.ErrorCount == errorsBefore)
            value?.Fail($"has {amount.Length} numbers, but the first vehicle's capacity has {dimensions}");
        return amount;
    }
}
