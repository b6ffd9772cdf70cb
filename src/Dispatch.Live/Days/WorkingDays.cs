using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Days;

/// <summary>
/// Tells whether an order is planned after its day. One with no window belongs to the first day on which any vehicle is
/// on duty once the order has been placed and is ready.
/// </summary>
internal sealed class WorkingDays(FleetFacts facts)
{
    private readonly Dictionary<string, Vehicle> specs = [];

    /// <summary>By a midnight, the latest end of a shift that began before it.</summary>
    private readonly Dictionary<double, double> endsOfWork = [];

    /// <summary>Call with the vehicles that were touched. True if an earlier answer may no longer hold.</summary>
    public bool Note(IEnumerable<string> vehicles)
    {
        var hasChanged = false;
        foreach (var id in vehicles)
        {
            var latest = facts.Vehicles.GetValueOrDefault(id)?.Spec;
            specs.Remove(id, out var former);
            if (latest is not null)
                specs[id] = latest;
            hasChanged |= !ReferenceEquals(former, latest);
        }

        var isOutdated = hasChanged && endsOfWork.Count > 0;
        if (isOutdated)
            Forget();
        return isOutdated;
    }

    public void Forget() => endsOfWork.Clear();

    /// <summary>Whether an earlier day had a shift for it than the one that begins at this midnight.</summary>
    public bool HasSlipped(OrderFacts order, double midnight)
    {
        var hours = new OrderHours(order.Spec, HasGoods: false);
        var due = Math.Max(order.Placed, hours.DueAsOf(order.Placed));
        if (order.IsCity || double.IsFinite(hours.Closes) || due >= midnight)
            return false;

        if (!endsOfWork.TryGetValue(midnight, out var end))
        {
            end = facts.Vehicles.Values.Max(vehicle => EndOfWorkBefore(midnight, vehicle.Roster()));
            endsOfWork[midnight] = end;
        }
        return due < end;
    }

    private static double EndOfWorkBefore(double midnight, Roster roster)
    {
        var shift = roster.ShiftAt(midnight);
        if (roster.HoursOf(shift).From < midnight)
            return roster.HoursOf(shift).To;
        return shift > 0 ? roster.HoursOf(shift - 1).To : 0;
    }
}
