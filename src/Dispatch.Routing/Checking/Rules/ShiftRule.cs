using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking.Rules;

/// <summary>A route lies within its shift, or runs over by as much as its vehicle allows and at its price.</summary>
internal sealed class ShiftRule() : PlainRule(Stage.Shift, UnassignedReason.Window)
{
    /// <summary>Null unless the vehicle has overtime, and works some.</summary>
    public static double? OvertimeOf(Duty duty, double end) =>
        duty.Vehicle.Overtime is not null && Tolerance.Exceeds(end, duty.Until) ? end - duty.Until : null;

    public override IEnumerable<Violation> Check(DrivenRoute route)
    {
        var duty = route.Duty;
        if (Tolerance.Exceeds(duty.Ready, route.Departure))
            yield return Broken($"leaves {route.DurationInWords(duty.Ready - route.Departure)} before it is free to");
        if (!Tolerance.Exceeds(route.End, duty.Deadline))
            yield break;

        var unavoidable = duty.IsUnderway || route.Visits().Any(visit => visit.Job.IsCommitted);
        var cause =
            route.End > duty.Horizon
                ? null
                : Cause.Excess(CauseKind.Overtime, route.End - duty.Until, duty.MostOvertime);
        yield return Broken(EndsTooLate(route), unavoidable, cause);
    }

    public override double Cost(DrivenRoute route) =>
        OvertimeOf(route.Duty, route.End) * route.Duty.Vehicle.Overtime?.PerHour / DrivenRoute.SecondsPerHour ?? 0;

    private static string EndsTooLate(DrivenRoute route)
    {
        var duty = route.Duty;
        var end = route.End;
        if (duty.Horizon is { } horizon && end > horizon)
            return $"would end at {Times.Format(end)}, and shifts are planned only up to {Times.Format(horizon)}";

        var allowance =
            duty.MostOvertime > 0 ? $", and {route.DurationInWords(duty.MostOvertime)} of overtime are allowed" : "";
        return $"ends {route.DurationInWords(end - duty.Until)} after its shift{allowance}";
    }
}
