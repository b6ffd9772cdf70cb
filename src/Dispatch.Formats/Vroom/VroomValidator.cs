using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Routing.Checking;

namespace Dispatch.Formats.Vroom;

/// <summary>Finds the faults of a VROOM request that lie between its fields.</summary>
internal sealed class VroomValidator
{
    private const int MostErrors = 50;

    private readonly VroomRequest request;
    private readonly List<InputError> errors = [];

    private VroomValidator(VroomRequest request) => this.request = request;

    /// <summary>A request that <paramref name="isLive"/> may only have rules that a live fleet has too.</summary>
    public static void EnsureValid(VroomRequest request, bool isLive)
    {
        var validator = new VroomValidator(request);
        validator.CheckAll(isLive);
        if (validator.errors.Count > 0)
            throw new InputException(validator.errors);
    }

    private void CheckAll(bool isLive)
    {
        CheckUniqueIds(request.Tasks.Select(task => new IdUse(task.Path, task.Type, task.Id)));
        foreach (var vehicle in request.Vehicles)
            CheckVehicle(vehicle);
        CheckSteps();
        CheckLocations();

        if (isLive && errors.Count == 0)
        {
            foreach (var path in VroomLiveSupport.UnsupportedFields(request))
                Fail(path, "a live fleet has no such rule; leave it out, or solve the request");
        }
    }

    private void Fail(string path, string message)
    {
        if (errors.Count < MostErrors)
            errors.Add(new InputError(path, message));
    }

    private void CheckUniqueIds(IEnumerable<VroomStep> steps) =>
        CheckUniqueIds(steps.Select(step => new IdUse(step.Path, step.Type, step.Id)));

    private void CheckUniqueIds(IEnumerable<IdUse> uses)
    {
        Dictionary<(VroomStepType, ulong), string> firstPaths = [];
        foreach (var (path, type, id) in uses)
        {
            if (!firstPaths.TryAdd((type, id), path))
                Fail($"{path}.id", $"duplicate {Names.Of(type)} id {id}, first at {firstPaths[(type, id)]}");
        }
    }

    private void CheckVehicle(VroomVehicle vehicle)
    {
        CheckUniqueIds(vehicle.Breaks.Select(item => new IdUse(item.Path, VroomStepType.Break, item.Id)));

        var hasOwnRate = vehicle.Costs.PerHour != VroomCosts.DefaultPerHour;
        if (hasOwnRate && request.MatricesOf(vehicle) is { Costs: not null } matrices)
            Fail($"{vehicle.Path}.costs.per_hour", $"cannot be used with {matrices.Path}.costs");
        if (!request.Options.PlanMode)
            CheckBreaksFit(vehicle);
    }

    /// <summary>The breaks must fit in the shift even if the vehicle does nothing else.</summary>
    private void CheckBreaksFit(VroomVehicle vehicle)
    {
        var time = vehicle.Shift?.From ?? 0;
        foreach (var driverBreak in vehicle.Breaks)
        {
            var (start, lateness) = RouteCheck.StartOfService(driverBreak.Windows, 0, time);
            time = start + driverBreak.Service;
            if (lateness != 0 || time > vehicle.Shift?.To)
            {
                Fail(
                    driverBreak.Path,
                    $"inconsistent breaks: break {driverBreak.Id} does not fit in the vehicle's time_window, "
                        + "after the breaks before it"
                );
                return;
            }
        }
    }

    private void CheckSteps()
    {
        HashSet<(VroomStepType, ulong)> tasks = [.. request.Tasks.Select(task => (task.Type, task.Id))];
        foreach (var vehicle in request.Vehicles)
        {
            for (var at = 0; at < vehicle.Steps.Length; at++)
            {
                if (FaultOfStep(vehicle, at, tasks) is { } fault)
                    Fail(vehicle.Steps[at].Path, fault);
            }
            CheckUniqueIds(vehicle.Steps.Where(step => step.Type == VroomStepType.Break));
        }
        CheckUniqueIds(request.Vehicles.SelectMany(vehicle => vehicle.Steps).Where(step => step.IsTask));
    }

    private static string? FaultOfStep(VroomVehicle vehicle, int at, HashSet<(VroomStepType, ulong)> tasks)
    {
        var step = vehicle.Steps[at];
        if (step.Type == VroomStepType.Start && at > 0)
            return "a start can only be the first step";
        if (step.Type == VroomStepType.End && at < vehicle.Steps.Length - 1)
            return "an end can only be the last step";
        if (step.Type == VroomStepType.Break && !vehicle.Breaks.Any(driverBreak => driverBreak.Id == step.Id))
            return $"the vehicle has no break with id {step.Id}";
        if (step.IsTask && !tasks.Contains((step.Type, step.Id)))
            return $"there is no {Names.Of(step.Type)} with id {step.Id}";
        return null;
    }

    /// <summary>
    /// With matrices, every location needs a row that all of them have. Without, none may have a row.
    /// </summary>
    private void CheckLocations()
    {
        if (request.Matrices.Count == 0)
        {
            foreach (var location in request.Locations.Where(location => location.Index is not null))
                Fail(location.IndexPath, "is given, but the request has no matrices");
            return;
        }

        if (request.SmallestMatrices() is not { } smallest)
        {
            var first = request.Vehicles[0];
            Fail(
                "matrices",
                $"has none for the profile {Names.Quote(first.Profile)} of {first.Path}, or for any other vehicle's"
            );
            return;
        }

        var size = smallest.Size;
        foreach (var location in request.Locations)
        {
            if (location.Index is null)
                Fail(location.IndexPath, "is required, since the request has matrices");
            else if (location.Index >= size)
                Fail(location.IndexPath, $"is {location.Index}, but {smallest.Path} has rows 0 to {size - 1}");
        }
    }

    /// <summary>A place in the request where an id stands.</summary>
    private readonly record struct IdUse(string Path, VroomStepType Type, ulong Id);
}
