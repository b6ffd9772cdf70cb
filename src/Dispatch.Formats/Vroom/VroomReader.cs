using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;

namespace Dispatch.Formats.Vroom;

/// <summary>
/// Reads each field of a VROOM request. Unlike VROOM it refuses a field that it does not know, since that is a rule
/// that would be lost. <see cref="VroomValidator"/> then checks the fields against each other.
/// </summary>
internal sealed class VroomReader
{
    private const int MostDimensions = 64;
    private const int MostBreaks = 64;
    private const int HighestPriority = 100;
    private const int HighestExploration = 5;
    private const double MostSeconds = 1e6;
    private const double LeastSpeedFactor = 0.001;
    private const double MostSpeedFactor = 5;

    /// <summary>The length of every amount: that of the first vehicle's capacity.</summary>
    private int? dimensions;

    public static VroomRequest Read(JsonValue root) => root.Object(new VroomReader().ReadRequest);

    private VroomRequest ReadRequest(JsonFields fields)
    {
        var vehicles = fields.Required("vehicles").List(vehicle => vehicle.Object(ReadVehicle));
        var jobs = fields["jobs"]?.List(job => job.Object(ReadJob)) ?? [];
        var shipments = fields["shipments"]?.List(shipment => shipment.Object(ReadShipment)) ?? [];
        var matrices = ReadMatricesByProfile(fields);
        var options = fields["options"]?.Object(ReadOptions) ?? new VroomOptions();

        if (fields.Owner.ErrorCount == 0 && vehicles.Length == 0)
            fields.Fail("vehicles", "is empty");
        if (fields.Owner.ErrorCount == 0 && jobs.Length + shipments.Length == 0)
            fields.Fail("jobs", "a request needs at least one job or shipment");
        return new VroomRequest(vehicles, [.. jobs, .. shipments], matrices, options);
    }

    private VroomVehicle ReadVehicle(JsonFields fields)
    {
        var capacity = ReadCapacity(fields);
        var id = VroomValues.Id(fields.Required("id"));
        var start = VroomValues.Location(fields, "start");
        var end = VroomValues.Location(fields, "end");
        if (start is null && end is null)
            fields.Owner.Fail("a vehicle needs a start or an end");

        var breaks = fields["breaks"]?.List(item => item.Object(ReadBreak), MostBreaks) ?? [];
        var skills = ReadSkills(fields);
        Window? shift = fields["time_window"] is { } window ? VroomValues.TimeWindow(window) : null;
        var costs = fields["costs"]?.Object(ReadCosts) ?? new VroomCosts();
        return new VroomVehicle(fields.Owner.Path, id, start, end, capacity, skills, shift, costs)
        {
            Profile = VroomValues.OptionalText(fields["profile"]) ?? VroomVehicle.DefaultProfile,
            Type = fields["type"]?.Text(),
            Description = VroomValues.OptionalText(fields["description"]),
            SpeedFactor = fields["speed_factor"]?.Number(LeastSpeedFactor, MostSpeedFactor) ?? 1,
            MaxTasks = VroomValues.OptionalWhole(fields["max_tasks"]) is { } most ? int.CreateSaturating(most) : null,
            MaxTravelTime = VroomValues.OptionalWhole(fields["max_travel_time"]),
            MaxDistance = VroomValues.OptionalWhole(fields["max_distance"]),
            Breaks = [.. breaks.OrderBy(FirstWindowOf)],
            Steps = fields["steps"]?.List(step => step.Object(ReadStep)) ?? [],
        };
    }

    private double[] ReadCapacity(JsonFields fields)
    {
        if (ReadAmount(fields["capacity"]) is { } capacity)
            return capacity;

        if (dimensions > 0)
            fields.Fail("capacity", $"is required, since the first vehicle has one of {dimensions} numbers");
        dimensions ??= 0;
        return [];
    }

    private VroomBreak ReadBreak(JsonFields fields) =>
        new(
            fields.Owner.Path,
            VroomValues.Id(fields.Required("id")),
            VroomValues.TimeWindows(fields),
            VroomValues.OptionalWhole(fields["service"]) ?? 0,
            ReadAmount(fields["max_load"]),
            VroomValues.OptionalText(fields["description"])
        );

    private VroomOrder ReadJob(JsonFields fields)
    {
        var delivery = ReadAmount(fields["delivery"]);
        var pickup = ReadAmount(fields["pickup"]);

        // Some clients send the old field along as a copy of the new one.
        var oldDelivery = ReadAmount(fields["amount"]);
        var hasNewFields = delivery is not null || pickup is not null;
        if (oldDelivery is not null && hasNewFields && !oldDelivery.SequenceEqual(delivery ?? NoGoods()))
            fields.Fail("amount", "is the old name of delivery, and differs from it; leave it out");

        var task = ReadTask(fields, VroomStepType.Job, delivery ?? oldDelivery ?? NoGoods(), pickup ?? NoGoods());
        return ReadOrder(fields, [task]);
    }

    private VroomOrder ReadShipment(JsonFields fields)
    {
        var amount = ReadAmount(fields["amount"]) ?? NoGoods();
        var pickup = fields
            .Required("pickup")
            .Object(task => ReadTask(task, VroomStepType.Pickup, delivery: NoGoods(), pickup: amount));
        var delivery = fields
            .Required("delivery")
            .Object(task => ReadTask(task, VroomStepType.Delivery, delivery: amount, pickup: NoGoods()));
        return ReadOrder(fields, [pickup, delivery]);
    }

    private double[]? ReadAmount(JsonValue? value)
    {
        if (value is not { } list)
            return null;

        var errorsBefore = list.ErrorCount;
        var amount = list.List(VroomValues.Whole, MostDimensions);
        dimensions ??= amount.Length;
        if (amount.Length != dimensions && list.ErrorCount == errorsBefore)
            list.Fail($"has {amount.Length} numbers, but the first vehicle's capacity has {dimensions}");
        return amount;
    }

    private double[] NoGoods() => new double[dimensions ?? 0];

    private static VroomOrder ReadOrder(JsonFields fields, VroomTask[] tasks) =>
        new(fields.Owner.Path, tasks, ReadSkills(fields), fields["priority"]?.Integer(0, HighestPriority) ?? 0);

    private static VroomTask ReadTask(JsonFields fields, VroomStepType type, double[] delivery, double[] pickup)
    {
        var id = VroomValues.Id(fields.Required("id"));
        var location = VroomValues.Location(fields, "location");
        if (location is null)
        {
            fields.Fail("location", "is required, or else location_index");
            location = new VroomLocation("", null, null);
        }

        var windows = VroomValues.TimeWindows(fields);
        var description = VroomValues.OptionalText(fields["description"]);
        return new VroomTask(fields.Owner.Path, type, id, location, windows, description)
        {
            Setup = VroomValues.Duration(fields, "setup"),
            Service = VroomValues.Duration(fields, "service"),
            Delivery = delivery,
            Pickup = pickup,
        };
    }

    private static string[] ReadSkills(JsonFields fields) =>
        fields["skills"]?.List(skill => $"{VroomValues.Whole(skill)}") ?? [];

    /// <summary>Breaks are taken in the order of their first windows. One that has none is open at any time.</summary>
    private static (double From, double To) FirstWindowOf(VroomBreak driverBreak) =>
        driverBreak.Windows is [var first, ..] ? (first.From, first.To) : (0, VroomValues.Largest);

    private static VroomCosts ReadCosts(JsonFields fields) =>
        new(
            VroomValues.OptionalWhole(fields["fixed"]) ?? 0,
            VroomValues.OptionalWhole(fields["per_hour"]) ?? VroomCosts.DefaultPerHour,
            VroomValues.OptionalWhole(fields["per_km"]) ?? 0,
            VroomValues.OptionalWhole(fields["per_task_hour"]) ?? 0
        );

    private static VroomStep ReadStep(JsonFields fields)
    {
        var type = fields.Required("type").Choice<VroomStepType>();
        var at = VroomValues.OptionalWhole(fields["service_at"]);
        var after = VroomValues.OptionalWhole(fields["service_after"]) ?? 0;
        var before = VroomValues.OptionalWhole(fields["service_before"]) ?? double.PositiveInfinity;
        var bounds = new Window(Math.Max(at ?? after, after), Math.Min(at ?? before, before));

        var id = type is VroomStepType.Start or VroomStepType.End ? fields["id"] : fields.Required("id");
        return new VroomStep(fields.Owner.Path, type, id is { } given ? VroomValues.Id(given) : 0, bounds);
    }

    private static Dictionary<string, VroomMatrices> ReadMatricesByProfile(JsonFields fields)
    {
        var byProfile = VroomValues.ByName(fields["matrices"], profile => profile.Object(ReadMatrices));

        // 'matrix' is the old field for the durations of the default profile.
        if (VroomValues.Matrix(fields["matrix"]) is { } durations)
        {
            if (fields["matrices"] is null)
                byProfile[VroomVehicle.DefaultProfile] = new VroomMatrices("matrix", durations, null, null);
            else
                fields.Fail("matrix", "give matrices or matrix, not both");
        }
        return byProfile;
    }

    private static VroomMatrices ReadMatrices(JsonFields fields)
    {
        var durations = VroomValues.Matrix(fields["durations"]);
        var distances = VroomValues.Matrix(fields["distances"]);
        var costs = VroomValues.Matrix(fields["costs"]);
        if (distances is not null && durations is null)
            fields.Fail("distances", "needs durations too");
        return new VroomMatrices(fields.Owner.Path, durations, distances, costs);
    }

    private static VroomOptions ReadOptions(JsonFields fields) =>
        new(
            Geometry: VroomValues.Switch(fields["g"]),
            PlanMode: VroomValues.Switch(fields["c"]),
            Seconds: fields["l"]?.Number(0, MostSeconds),
            Threads: fields["t"]?.Integer(1),
            Exploration: fields["x"]?.Integer(0, HighestExploration)
        );
}
