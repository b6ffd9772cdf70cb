using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Rules;

/// <summary>After a certain time a vehicle collects nothing: at a pickup, in a reload, or for another trip.</summary>
internal sealed class LastPickup : RouteRule
{
    public override Needs NeedsOf(Duty duty) => Needs.Walk.If(duty.LastPickup is not null);

    public override object? TermsOf(Duty duty) => duty.LastPickup;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Price Prepare(Itinerary itinerary)
    {
        var limit = LimitOf(itinerary);
        foreach (ref var call in itinerary.Visits)
        {
            if (call.Role is Role.Pickup or Role.Collect or Role.Reload)
                call.Close = double.MinNative(call.Close, limit);
        }

        // It must not idle at the depot until it is too late to set out.
        itinerary.LeavesWhenReady |= LoadsAnotherTrip(itinerary);
        return default;
    }

    /// <summary>The goods that begin a shift are loaded as soon as they are ready, however late it leaves.</summary>
    public override Price Judge(Itinerary itinerary)
    {
        var duty = itinerary.Duty.Duty;
        var limit = LimitOf(itinerary);
        if (itinerary.Departure <= limit || !duty.IsAtDepot)
            return default;

        double excess = 0;
        for (var at = itinerary.EndOfTrip(0) - 1; at >= 0; at--)
        {
            if (itinerary.StopAt(at) is not { Role: Role.Drop } drop)
                continue;

            var loaded = duty.Started is null ? drop.Job.Order.ReadyAt ?? 0 : itinerary.Departure;
            if (loaded > limit && !drop.IsCommitted)
                return Price.Impossible;
            excess = Math.Max(excess, loaded - limit);
        }
        return Price.OfExcess(excess);
    }

    private static double LimitOf(Itinerary itinerary) => StopRules.Loosen(itinerary.Duty.Duty.LastPickup!.Value);

    /// <summary>The vehicle has been out, is back at its depot, and takes on goods there.</summary>
    private static bool LoadsAnotherTrip(Itinerary itinerary)
    {
        if (itinerary.Duty.Duty is not { Started: not null, IsAtDepot: true })
            return false;

        foreach (ref readonly var call in itinerary.Calls[..itinerary.EndOfTrip(0)])
        {
            if (call.Role == Role.Drop)
                return true;
        }
        return false;
    }
}
