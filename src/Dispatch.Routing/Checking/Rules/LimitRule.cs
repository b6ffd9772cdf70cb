using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;

namespace Dispatch.Routing.Checking.Rules;

/// <summary>A shift's routes keep to the vehicle's limits on time, distance, stops and reloads.</summary>
internal sealed class LimitRule() : PlainRule(Stage.Limit, UnassignedReason.Limit)
{
    public override IEnumerable<Violation> Check(DrivenRoute route)
    {
        var duty = route.Duty;
        var vehicle = duty.Vehicle;
        var unavoidable = IsPastRecall(route);

        var duration = route.End - (duty.Started ?? route.Departure);
        if (vehicle.MaxDuration is { } longest && Tolerance.Exceeds(duration, longest, route.End))
        {
            var cause = Cause.Excess(CauseKind.MaxDuration, duration, longest);
            var message =
                $"is on duty for {route.DurationInWords(duration)}, "
                + $"and maxDuration is {route.DurationInWords(longest)}";
            yield return Broken(message, unavoidable, cause);
        }

        var driven = duty.UsedDistance + route.Distance;
        if (vehicle.MaxDistance is { } farthest && Tolerance.Exceeds(driven, farthest))
        {
            var cause = Cause.Excess(CauseKind.MaxDistance, driven, farthest);
            var message =
                $"drives {route.DistanceInWords(driven)}, and maxDistance is {route.DistanceInWords(farthest)}";
            yield return Broken(message, unavoidable, cause);
        }

        if (vehicle.Extra?.MaxDriving is { } most && Tolerance.Exceeds(route.Driving, most, route.End))
        {
            var driving = route.DurationInWords(route.Driving);
            yield return Broken($"drives for {driving}, and may drive for {route.DurationInWords(most)}");
        }

        var served = duty.UsedStops + route.Steps.Count(step => step.Job is not null);
        if (served > vehicle.MaxStops)
        {
            var cause = Cause.Excess(CauseKind.MaxStops, served, vehicle.MaxStops.Value);
            yield return Broken($"makes {served} stops, and maxStops is {vehicle.MaxStops}", unavoidable, cause);
        }

        var reloads = route.Steps.Count(step => step.Kind == StopKind.Reload);
        if (reloads > vehicle.Extra?.MaxReloads)
            yield return Broken($"reloads {reloads} times, and its limit is {vehicle.Extra.MaxReloads}");
    }

    public override IEnumerable<Overrun> Overruns(DrivenRoute route)
    {
        if (route is not { IsDepartureOpen: true, Duty: { Started: null, Vehicle.MaxDuration: { } longest } })
            return [];

        var duration = route.End - route.Departure;
        return Tolerance.Exceeds(duration, longest, route.End)
            ? [new Overrun(DrivenRoute.Leaving, route.Steps.Length, duration - longest, IsPastRecall(route))]
            : [];
    }

    private static bool IsPastRecall(DrivenRoute route) =>
        route.Duty.IsUnderway || Array.Exists(route.Steps, step => step.Job?.IsLoaded == true);
}
