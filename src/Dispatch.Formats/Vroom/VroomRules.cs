using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>Finds the faults of a request that lie between its fields.</summary>
internal static class VroomRules
{
    private const int MostErrors = 50;

    public static void Ensure(VroomRequest request, bool isLive)
    {
        InputError[] errors =
        [
            .. Ids(request)
                .Concat(request.Vehicles.SelectMany(vehicle => Vehicle(request, vehicle)))
                .Concat(Steps(request))
                .Concat(Locations(request))
                .Take(MostErrors),
        ];
        if (errors.Length == 0 && isLive)
            errors =
            [
                .. NotLive(request)
                    .Select(path => new InputError(
                        path,
                        "a live fleet has no such rule; leave it out, or solve the request"
                    ))
                    .Take(MostErrors),
            ];
        if (errors.Length > 0)
            throw new InputException(errors);
    }

    private static IEnumerable<InputError> Ids(VroomRequest request) =>
        Repeats(request.Tasks.Select(task => (task.Path, task.Type, task.Id)));

    private static IEnumerable<InputError> Repeats(IEnumerable<(string Path, VroomStepType Type, ulong Id)> items)
    {
        Dictionary<(VroomStepType, ulong), string> first = [];
        foreach (var (path, type, id) in items)
        {
            if (!first.TryAdd((type, id), path))
                yield return new($"{path}.id", $"duplicate {Names.Of(type)} id {id}, first at {first[(type, id)]}");
        }
    }

    private static IEnumerable<InputError> Vehicle(VroomRequest request, VroomVehicle vehicle)
    {
        foreach (var error in Repeats(vehicle.Breaks.Select(pause => (pause.Path, VroomStepType.Break, pause.Id))))
            yield return error;
        if (
            request.Matrices.GetValueOrDefault(vehicle.Profile) is { Costs: not null } matrices
            && vehicle.Costs.PerHour != VroomCosts.UsualPerHour
        )
            yield return new($"{vehicle.Path}.costs.per_hour", $"cannot be used with {matrices.Path}.costs");
        if (request.Options.PlanMode)
            yield break;

        var time = vehicle.Shift?.From ?? 0;
        foreach (var pause in vehicle.Breaks)
        {
            var (start, late) = RouteCheck.StartOfService(pause.Windows, 0, time);
            if (late == 0 && !((time = start + pause.Service) > vehicle.Shift?.To))
                continue;
            yield return new(
                pause.Path,
                $"inconsistent breaks: break {pause.Id} does not fit in the vehicle's time_window, after the breaks before it"
            );
            yield break;
        }
    }

    private static IEnumerable<InputError> Steps(VroomRequest request)
    {
        HashSet<(VroomStepType, ulong)> tasks = [.. request.Tasks.Select(task => (task.Type, task.Id))];
        foreach (var vehicle in request.Vehicles)
        {
            foreach (var (at, step) in vehicle.Steps.Index())
            {
                var fault = step.Type switch
                {
                    VroomStepType.Start => at == 0 ? null : "a start can only be the first step",
                    VroomStepType.End => at == vehicle.Steps.Length - 1 ? null : "an end can only be the last step",
                    VroomStepType.Break => vehicle.Breaks.Any(pause => pause.Id == step.Id)
                        ? null
                        : $"the vehicle has no break with id {step.Id}",
                    _ => tasks.Contains((step.Type, step.Id))
                        ? null
                        : $"there is no {Names.Of(step.Type)} with id {step.Id}",
                };
                if (fault is not null)
                    yield return new(step.Path, fault);
            }
            foreach (
                var error in Repeats(
                    vehicle
                        .Steps.Where(step => step.Type == VroomStepType.Break)
                        .Select(step => (step.Path, step.Type, step.Id))
                )
            )
                yield return error;
        }
        var given = request
            .Vehicles.SelectMany(vehicle => vehicle.Steps)
            .Where(step => step.Type is VroomStepType.Job or VroomStepType.Pickup or VroomStepType.Delivery);
        foreach (var error in Repeats(given.Select(step => (step.Path, step.Type, step.Id))))
            yield return error;
    }

    private static IEnumerable<InputError> Locations(VroomRequest request)
    {
        var sizes = request
            .Vehicles.Select(vehicle => request.Matrices.GetValueOrDefault(vehicle.Profile))
            .OfType<VroomMatrices>()
            .Distinct()
            .SelectMany(matrices =>
                new[] { matrices.Durations, matrices.Distances, matrices.Costs }
                    .OfType<double[][]>()
                    .Select(matrix => (matrices.Path, matrix.Length))
            )
            .ToList();
        var (path, size) = sizes.Count > 0 ? sizes.MinBy(matrix => matrix.Length) : ("", int.MaxValue);
        if (request.Matrices.Count > 0 && sizes.Count == 0)
        {
            yield return new(
                "matrices",
                $"has none for the profile {Names.Quote(request.Vehicles[0].Profile)} of {request.Vehicles[0].Path}, or for any other vehicle's"
            );
            yield break;
        }
        foreach (var location in request.Locations)
        {
            if (location.Index is null && sizes.Count > 0)
                yield return new($"{location.Path}_index", "is required, since the request has matrices");
            else if (location.Index is not null && sizes.Count == 0)
                yield return new($"{location.Path}_index", "is given, but the request has no matrices");
            else if (location.Index >= size)
                yield return new($"{location.Path}_index", $"is {location.Index}, but {path} has rows 0 to {size - 1}");
        }
    }

    /// <summary>The paths of the fields that no event can carry.</summary>
    private static IEnumerable<string> NotLive(VroomRequest request)
    {
        if (request.Options.PlanMode)
            yield return "options.c";
        foreach (var vehicle in request.Vehicles)
        {
            if (vehicle.Start is null)
                yield return $"{vehicle.Path} (no start)";
            if (vehicle.Profile != request.Vehicles[0].Profile)
                yield return $"{vehicle.Path}.profile (a second profile)";
            if (vehicle.MaxTravelTime is not null)
                yield return $"{vehicle.Path}.max_travel_time";
            if (vehicle.Costs.PerTaskHour > 0)
                yield return $"{vehicle.Path}.costs.per_task_hour";
            foreach (var pause in vehicle.Breaks.Where(pause => pause.MaxLoad is not null))
                yield return $"{pause.Path}.max_load";
        }
        var matrices = request.Matrices.GetValueOrDefault(request.Vehicles[0].Profile);
        if (matrices?.Costs is not null)
            yield return $"{matrices.Path}.costs";
        if (
            matrices is not null
            && !(VroomTravel.HasZeroDiagonal(matrices.Durations) && VroomTravel.HasZeroDiagonal(matrices.Distances))
        )
            yield return $"{matrices.Path} (a diagonal that is not 0)";
        string?[] types = [.. request.Vehicles.Select(vehicle => vehicle.Type).Distinct()];
        foreach (var task in request.Tasks)
        {
            if (types.DistinctBy(task.Setup.For).Count() > 1)
                yield return $"{task.Path}.setup_per_type";
            if (types.DistinctBy(task.Service.For).Count() > 1)
                yield return $"{task.Path}.service_per_type";
            if (task.Delivery.Any(amount => amount > 0) && task.Pickup.Any(amount => amount > 0))
                yield return $"{task.Path}.pickup (along with a delivery)";
        }
    }
}
