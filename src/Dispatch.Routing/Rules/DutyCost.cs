using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;
using Dispatch.Routing.Problems;
using Dispatch.Routing.Summaries;

namespace Dispatch.Routing.Rules;

/// <summary>The cost of time on duty, whether driving or not.</summary>
internal sealed class DutyCost : RouteRule
{
    public override Needs NeedsOf(Duty duty) =>
        (Needs.Times | Needs.ShortestDuration).If(duty.Vehicle.Costs.PerDutyHour > 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Price Judge(DutyRules duty, in RouteSummary route) =>
        Price.OfCost(duty.DutyRate * duty.TimeOnDuty(route));
}
