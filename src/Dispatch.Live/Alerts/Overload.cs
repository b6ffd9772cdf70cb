using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Facts;
using Dispatch.Routing.Checking;

namespace Dispatch.Live.Alerts;

/// <summary>
/// A vehicle that has goods on board which it should not carry. No plan does that, but a report is a fact.
/// </summary>
internal static class Overload
{
    private const string Remedy = "order.unloaded moves goods to another vehicle or to a place";

    public static IEnumerable<Alert> AlertsOf(VehicleWork work)
    {
        var vehicle = work.Vehicle.Spec;
        var total = work.Vehicle.Collected;
        foreach (var order in work.Cargo.Select(order => order.Spec))
        {
            if (ObstacleTo(order, vehicle) is { } obstacle)
                yield return work.Alert(AlertKind.Overloaded, order.Id, $"{work.Name} {obstacle}; {Remedy}");

            // An order that is too large by itself has its own alert.
            if (UnassignedReasons.CanHold(vehicle, order))
                total = Loads.Add(total, order.Load);
        }

        if (UnassignedReasons.CanHold(vehicle, new Order(work.Id) { Load = total }))
            yield break;
        var amounts = $"has {Show(total)} on board, and holds {Show(vehicle.Capacity)}";
        yield return work.Alert(AlertKind.Overloaded, order: null, $"{work.Name} {amounts}; {Remedy}");
    }

    private static string? ObstacleTo(Order order, Vehicle vehicle)
    {
        if (!UnassignedReasons.CanHold(vehicle, order))
            return $"has its load of {Show(order.Load)} on board, and holds {Show(vehicle.Capacity)}";

        var lacking = Array.Find(order.Skills, skill => !vehicle.Skills.Contains(skill));
        return lacking is null ? null : $"has its goods on board, and lacks the skill {Names.Quote(lacking)}";
    }

    private static string Show(double[] load) => $"[{string.Join(", ", load.Select(amount => $"{amount:0.###}"))}]";
}
