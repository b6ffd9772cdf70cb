using Dispatch.Formats.Problems;

namespace Dispatch.Formats.Vroom;

/// <summary>Where a live fleet falls short of a VROOM request that seeds it.</summary>
internal static class VroomLiveSupport
{
    /// <summary>The paths of the fields that no event can carry, so that the request must be refused.</summary>
    public static IEnumerable<string> UnsupportedFields(VroomRequest request)
    {
        var first = request.Vehicles[0];
        var types = request.VehicleTypes();

        List<string> paths = [];
        if (request.Options.PlanMode)
            paths.Add("options.c");
        paths.AddRange(request.Vehicles.SelectMany(vehicle => UnsupportedIn(vehicle, first.Profile)));
        if (request.MatricesOf(first) is { } matrices)
            paths.AddRange(UnsupportedIn(matrices));
        paths.AddRange(request.Tasks.SelectMany(task => UnsupportedIn(task, types)));
        return paths;
    }

    /// <summary>Notes on the fields that a live fleet accepts, but treats otherwise than a solve does.</summary>
    public static IEnumerable<string> Notes(VroomRequest request)
    {
        if (request.Vehicles.Any(vehicle => vehicle.Steps.Length > 0))
        {
            yield return "steps only give a solve its starting point; a live fleet makes its own, "
                + "and order.pinned ties an order to a vehicle";
        }
        if (request.Vehicles.Any(vehicle => vehicle.Breaks.Length > 0))
            yield return "a live fleet takes breaks at stops, never in mid-leg";
    }

    private static IEnumerable<string> UnsupportedIn(VroomVehicle vehicle, string firstProfile)
    {
        if (vehicle.Start is null)
            yield return $"{vehicle.Path} (no start)";
        if (vehicle.Profile != firstProfile)
            yield return $"{vehicle.Path}.profile (a second profile)";
        if (vehicle.MaxTravelTime is not null)
            yield return $"{vehicle.Path}.max_travel_time";
        if (vehicle.Costs.PerTaskHour > 0)
            yield return $"{vehicle.Path}.costs.per_task_hour";
        foreach (var driverBreak in vehicle.Breaks.Where(driverBreak => driverBreak.MaxLoad is not null))
            yield return $"{driverBreak.Path}.max_load";
    }

    private static IEnumerable<string> UnsupportedIn(VroomMatrices matrices)
    {
        if (matrices.Costs is not null)
            yield return $"{matrices.Path}.costs";
        if (!SquareMatrix.HasZeroDiagonal(matrices.Durations) || !SquareMatrix.HasZeroDiagonal(matrices.Distances))
            yield return $"{matrices.Path} (a diagonal that is not 0)";
    }

    private static IEnumerable<string> UnsupportedIn(VroomTask task, string?[] vehicleTypes)
    {
        if (task.Setup.DiffersAmong(vehicleTypes))
            yield return $"{task.Path}.setup_per_type";
        if (task.Service.DiffersAmong(vehicleTypes))
            yield return $"{task.Path}.service_per_type";
        if (task.DeliversGoods && task.PicksUpGoods)
            yield return $"{task.Path}.pickup (along with a delivery)";
    }
}
