using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking.Rules;

/// <summary>
/// After its last pickup a vehicle collects nothing, and takes on no depot goods but those that begin its shift and
/// were ready by then.
/// </summary>
internal sealed class LastPickupRule() : PlainRule(Stage.Shift, UnassignedReason.Window)
{
    /// <summary>The seconds by which collecting at this time is too late, or null.</summary>
    public static double? Excess(Duty duty, double start) =>
        duty.LastPickup is { } last && Tolerance.Exceeds(start, last) ? start - last : null;

    public override IEnumerable<Violation> Check(DrivenRoute route) =>
        route.Duty.LastPickup is null ? [] : Pickups(route).Concat(Loadings(route));

    private IEnumerable<Violation> Pickups(DrivenRoute route)
    {
        foreach (var (at, job, kind) in route.Visits())
        {
            if (kind != StopKind.Pickup || Excess(route.Duty, route.StartOf(at)) is not { } seconds)
                continue;

            var message = $"collects {Names.Quote(job.Id)} {route.DurationInWords(seconds)} after its lastPickup";
            yield return Broken(message, unavoidable: job.IsCommitted) with
            {
                OverLimit = (at, seconds),
                Cause = Cause.Excess(CauseKind.LastPickup, seconds),
            };
        }
    }

    private IEnumerable<Violation> Loadings(DrivenRoute route)
    {
        foreach (var at in route.TripStarts.Where(at => at != DrivenRoute.Leaving || route.Duty.IsAtDepot))
        {
            Job[] loaded = [.. Trips.LoadedAt(route.Steps, at)];
            var beginsShift = at == DrivenRoute.Leaving && route.Duty.Started is null;
            if (beginsShift)
                loaded = Array.FindAll(loaded, job => Excess(route.Duty, job.Order.ReadyAt ?? 0) is not null);
            if (loaded.Length == 0)
                continue;

            var time = beginsShift ? loaded.Max(job => job.Order.ReadyAt ?? 0) : route.StartOf(at);
            if (Excess(route.Duty, time) is not { } seconds)
                continue;

            var message = $"loads {Names.Quote(loaded[0].Id)} {route.DurationInWords(seconds)} after its lastPickup";
            var flagged = Array.FindIndex(route.Steps, step => step.Job?.Id == loaded[0].Id);
            yield return Broken(message, Array.Exists(loaded, job => job.IsCommitted)) with
            {
                OverLimit = (flagged, seconds),
                Cause = Cause.Excess(CauseKind.LastPickup, seconds),
            };
        }
    }
}
