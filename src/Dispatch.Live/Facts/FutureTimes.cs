namespace Dispatch.Live.Facts;

/// <summary>Mends facts that are dated after the fleet's now, since they would outrank every honest report.</summary>
internal static class FutureTimes
{
    /// <summary>Whatever is said to have happened after <paramref name="now"/> happened then.</summary>
    public static void PullBack(FleetFacts facts, double now)
    {
        foreach (var vehicle in facts.Vehicles.Values)
        {
            PullBack(vehicle, now);
            if (vehicle.ClearedFor > now)
                RecallWaveTrip(facts, vehicle);
        }

        foreach (var order in facts.Orders.Values)
        {
            order.Placed = Math.Min(order.Placed, now);
            order.PickedUp = AtMost(order.PickedUp, now);
        }

        foreach (var (order, leftover) in facts.Leftovers.Where(entry => entry.Value.Since > now).ToList())
            facts.Leftovers[order] = leftover with { Since = now };

        facts.Learnt?.PullBack(now);

        // Local days run up to one ahead of those of UTC.
        var latestDay = now / WaveTimetable.SecondsPerDay + 1;
        facts.PastDays?.RemoveAll(day => day.Day > latestDay);
    }

    private static void PullBack(VehicleFacts vehicle, double now)
    {
        vehicle.Since = Math.Min(vehicle.Since, now);
        vehicle.Left = Math.Min(vehicle.Left, now);
        vehicle.LeftDepot = Math.Min(vehicle.LeftDepot, now);
        vehicle.LoadedBy = AtMost(vehicle.LoadedBy, now);
        vehicle.Joined = AtMost(vehicle.Joined, now);
        vehicle.Started = AtMost(vehicle.Started, now);
        vehicle.Progressed = AtMost(vehicle.Progressed, now);
        vehicle.Returned = AtMost(vehicle.Returned, now);
        vehicle.BreakEnded = AtMost(vehicle.BreakEnded, now);

        if (vehicle.Progress is { Detour: not null } progress && progress.Time > now)
            vehicle.Progress = progress with { Time = now };
        if (vehicle.Trips is [.., var last] && last.To > now)
            vehicle.Trips = Array.FindAll(vehicle.Trips, trip => trip.To <= now);
        if (vehicle.Track?.NewestTime() > now)
            vehicle.Track = null;
        if (vehicle.Fix?.Time > now)
            vehicle.Fix = vehicle.Fix with { Time = now };
        vehicle.BreaksTaken = vehicle.BreaksTaken.ToDictionary(taken => taken.Key, taken => Math.Min(taken.Value, now));
        vehicle.BreakEnds = vehicle.BreakEnds?.ToDictionary(end => end.Key, end => Math.Min(end.Value, now));
    }

    /// <summary>The wave that released the trip has not come after all.</summary>
    private static void RecallWaveTrip(FleetFacts facts, VehicleFacts vehicle)
    {
        vehicle.ClearedFor = null;
        vehicle.Loading = false;
        foreach (var order in facts.Lookup.OrdersReservedFor(vehicle.Spec.Id))
            order.ReservedFor = null;
    }

    private static double? AtMost(double? time, double now) => time > now ? now : time;
}
