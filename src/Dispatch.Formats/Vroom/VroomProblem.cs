using System.Text;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>A VROOM request as a routing problem, whose vehicles and jobs are in the order of the request's.</summary>
internal sealed class VroomProblem
{
    /// <summary>Where driving is free, this price still makes the shorter of two routes the better.</summary>
    private const double TokenPerHour = 0.036;

    private readonly string?[] types;
    private readonly bool hasWorkByType;

    public VroomProblem(VroomRequest request, ReadOptions options)
    {
        VroomRules.Ensure(request, options.IsLive);
        Request = request;
        Travel = new VroomTravel(request, options);
        types = [.. request.Vehicles.Select(vehicle => vehicle.Type).Distinct()];
        TaskOf = request
            .Orders.SelectMany(order => order.Tasks.Select(task => (Order: order, Task: task)))
            .ToDictionary(pair => (pair.Task.Type, pair.Task.Id));
        ShowsDistances = request.WantsDistances;
        HasWindows =
            request.Tasks.Any(task => task.Windows.Length > 0)
            || request.Vehicles.Any(vehicle => vehicle.Shift is not null || vehicle.Breaks.Length > 0);
        Job[] jobs = [.. request.Orders.Select(Job)];
        hasWorkByType = jobs.Any(job => job.WorkByType is not null);
        // VROOM does not ask that vehicles' ids differ.
        var uses = request.Vehicles.CountBy(vehicle => vehicle.Id).ToDictionary();
        Vehicle[] vehicles =
        [
            .. request.Vehicles.Select(
                (vehicle, at) => Vehicle(vehicle, uses[vehicle.Id] == 1 ? $"{vehicle.Id}" : $"{vehicle.Id}-{at}")
            ),
        ];
        var roads = new Roads(Travel.Travel);
        Routing = new RoutingProblem(RoutingProblem.KindOf(roads, jobs), roads, vehicles, jobs)
        {
            IsOwnFormat = true,
            Vroom = this,
            GivenRoutes = request.Options.PlanMode
                ? []
                :
                [
                    .. request
                        .Vehicles.Zip(vehicles, (given, vehicle) => new GivenRoute(vehicle.Id, Stops(given)))
                        .Where(route => route.Stops.Length > 0),
                ],
            Notes = [.. new[] { Travel.Note }.OfType<string>(), .. options.IsLive ? LiveNotes() : []],
        };
    }

    public VroomRequest Request { get; }

    public VroomTravel Travel { get; }

    public RoutingProblem Routing { get; }

    public bool ShowsDistances { get; }

    public bool HasWindows { get; }

    public IReadOnlyDictionary<(VroomStepType Type, ulong Id), (VroomOrder Order, VroomTask Task)> TaskOf { get; }

    public static VroomProblem Read(string text, ReadOptions options) =>
        new(JsonText.Read(Encoding.UTF8.GetBytes(text), VroomReader.Read), options);

    private static bool IsPickupOnly(VroomTask task) =>
        task.Type == VroomStepType.Pickup
        || (task.Pickup.Any(amount => amount > 0) && task.Delivery.All(amount => amount == 0));

    private (string? Order, StopKind Kind)[] Stops(VroomVehicle vehicle) =>
        [
            .. vehicle
                .Steps.Where(step => TaskOf.ContainsKey((step.Type, step.Id)))
                .Select(step => TaskOf[(step.Type, step.Id)])
                .Select(pair =>
                    ((string?)pair.Order.Id, IsPickupOnly(pair.Task) ? StopKind.Pickup : StopKind.Delivery)
                ),
        ];

    private IEnumerable<string> LiveNotes()
    {
        if (Request.Vehicles.Any(vehicle => vehicle.Steps.Length > 0))
            yield return "steps only give a solve its starting point; a live fleet makes its own, and order.pinned ties an order to a vehicle";
        if (Request.Vehicles.Any(vehicle => vehicle.Breaks.Length > 0))
            yield return "a live fleet takes breaks at stops, never in mid-leg";
    }

    private Job Job(VroomOrder order)
    {
        Work[][] works =
        [
            .. order.Tasks.Select(task =>
                Array.ConvertAll(types, type => new Work(task.Setup.For(type), task.Service.For(type)))
            ),
        ];
        Visit[] visits = [.. order.Tasks.Zip(works, (task, work) => new Visit(Travel.PlaceOf(task.Location))
                {
                    Windows = task.Windows,
                    Setup = work.Min(each => each.Setup),
                    Service = work.Min(each => each.Service),
                })];
        var first = order.Tasks[0];
        var collects = IsPickupOnly(first);
        return new Job(
            new Order(order.Id)
            {
                Load = collects ? first.Pickup : first.Delivery,
                Skills = order.Skills,
                Priority = order.Priority,
                Pickup = collects ? visits[0] : null,
                Delivery = collects && visits.Length == 1 ? null : visits[^1],
                Meta = VroomMeta.Of(first.Description ?? order.Tasks[^1].Description),
            }
        )
        {
            Returns = !collects && first.Pickup.Any(amount => amount > 0) ? first.Pickup : [],
            Weight = order.Tasks.Length,
            WorkByType = works.Any(work => work.Distinct().Count() > 1) ? works : null,
        };
    }

    private Vehicle Vehicle(VroomVehicle vehicle, string id)
    {
        var legs = Travel.LegsOf(vehicle.Profile);
        var costs = vehicle.Costs;
        return new Vehicle(
            id,
            vehicle.Start is null ? Travel.Nowhere! : Travel.PlaceOf(vehicle.Start),
            vehicle.End is null ? null : Travel.PlaceOf(vehicle.End)
        )
        {
            Shifts = vehicle.Shift is { } shift ? [shift] : [],
            Capacity = vehicle.Capacity,
            Skills = vehicle.Skills,
            SpeedFactor = 1 / vehicle.Pace,
            Breaks =
            [
                .. vehicle.Breaks.Select(pause => new DriverBreak($"{pause.Id}", pause.Service, pause.Windows)
                {
                    MaxLoad = pause.MaxLoad,
                }),
            ],
            MaxDistance = vehicle.MaxDistance,
            MaxStops = vehicle.MaxTasks,
            Costs = legs?.Costs is not null
                ? new Costs(costs.Fixed, PerHour: 0)
                : new Costs(costs.Fixed, costs.PerKm, costs is { PerHour: 0, PerKm: 0 } ? TokenPerHour : costs.PerHour),
            Meta = VroomMeta.Of(vehicle.Description),
            Extra = new ExtraRules
            {
                LeavesLate = true,
                StartsSetUp = true,
                RestsMidLeg = true,
                Legs = legs,
                MaxDriving = vehicle.MaxTravelTime,
                PerTaskHour = costs.PerTaskHour,
                Type = hasWorkByType ? Array.IndexOf(types, vehicle.Type) : null,
            },
        };
    }
}
