namespace Dispatch.Routing.Model;

/// <summary>Finds how long a vehicle must wait until traffic lets it drive a leg quickly enough.</summary>
internal static class TrafficWait
{
    /// <summary>Each step passes a change of speed, or takes off a share of what is left.</summary>
    private const int MostSteps = 200;

    /// <summary>
    /// The earliest time from <paramref name="leave"/> on at which the leg to a call takes at most
    /// <paramref name="longest"/> seconds. Infinity if that is over a day later, or the call has closed by then.
    /// </summary>
    public static double EarliestLeave(Itinerary itinerary, int at, double leave, double longest)
    {
        ref readonly var from = ref itinerary.PointBefore(at);
        ref readonly var to = ref itinerary.PointAt(at);
        ref readonly var call = ref itinerary.Calls[at];
        var deadline = Math.Min(Math.Min(call.Close, itinerary.Duty.Until), leave + Units.SecondsPerDay);
        for (var step = 0; step < MostSteps && leave <= deadline; step++)
        {
            var arrival = itinerary.Timer.Arrival(from, to, call.Seconds, leave);
            if (arrival <= StopRules.Loosen(leave + longest))
                return leave;

            // Leaving later never arrives earlier, and the leg is no quicker until it reaches a change of speed.
            var untilChange = itinerary.Timer.NextChange(from, to, leave) - arrival;
            leave = double.IsFinite(arrival) ? Math.Max(arrival - longest, leave + untilChange) : arrival;
        }
        return double.PositiveInfinity;
    }
}
