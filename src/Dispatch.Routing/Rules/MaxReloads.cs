using Dispatch.Routing.Model;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Rules;

/// <summary>The most reloads of a route.</summary>
internal sealed class MaxReloads : RouteRule
{
    public override Needs NeedsOf(Duty duty) => Needs.Walk.If(duty.Vehicle.Extra?.MaxReloads is not null);

    public override object? TermsOf(Duty duty) => duty.Vehicle.Extra?.MaxReloads;

    public override Price Prepare(Itinerary itinerary)
    {
        var reloads = itinerary.Visits.Length - itinerary.Stops;
        return reloads > itinerary.Duty.Duty.Vehicle.Extra!.MaxReloads ? Price.Impossible : default;
    }
}
