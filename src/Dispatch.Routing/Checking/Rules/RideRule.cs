using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking.Rules;

/// <summary>Goods are delivered within their order's longest ride of coming on board.</summary>
internal sealed class RideRule() : PlainRule(Stage.Limit, UnassignedReason.Limit)
{
    /// <summary>The seconds by which a ride is too long, or null.</summary>
    public static double? Excess(Order order, double boardedAt, double delivery)
    {
        var ride = delivery - boardedAt;
        return order.MaxRide is { } longest && Tolerance.Exceeds(ride, longest, delivery) ? ride - longest : null;
    }

    public override IEnumerable<Violation> Check(DrivenRoute route)
    {
        foreach (var (job, _, delivery, excess) in RidesThatAreTooLong(route))
        {
            var longest = job.Order.MaxRide!.Value;
            var message =
                $"carries {Names.Quote(job.Id)} for {route.DurationInWords(longest + excess)}, "
                + $"and its maxRide is {route.DurationInWords(longest)}";
            yield return Broken(message, unavoidable: job.IsCommitted) with
            {
                OverLimit = (delivery, excess),
                Cause = Cause.Excess(CauseKind.MaxRide, longest + excess, longest),
            };
        }
    }

    public override IEnumerable<Overrun> Overruns(DrivenRoute route)
    {
        foreach (var (job, boarding, delivery, excess) in RidesThatAreTooLong(route))
        {
            if (boarding is { } first)
                yield return new Overrun(first, delivery, excess, job.IsCommitted);
        }
    }

    private static IEnumerable<(Job Job, int? Boarding, int Delivery, double Excess)> RidesThatAreTooLong(
        DrivenRoute route
    )
    {
        foreach (var (at, job, kind) in route.Visits())
        {
            if (kind != StopKind.Delivery || job.Order.MaxRide is null || BoardingOf(route, at) is not { } boarding)
                continue;
            if (Excess(job.Order, boarding.Time, route.StartOf(at)) is { } excess)
                yield return (job, boarding.Step, at, excess);
        }
    }

    /// <summary>
    /// When a delivery's goods come on board, and at which step unless that is past. Null if they never do.
    /// </summary>
    private static (double Time, int? Step)? BoardingOf(DrivenRoute route, int delivery)
    {
        var (duty, steps, _) = route;
        var job = steps[delivery].Job!;
        if (job.IsOnBoard)
            return (job.BoardedAt ?? duty.Ready, null);
        if (job.NeedsNoGoods)
            return null;

        var at = job.IsShipment
            ? Array.FindLastIndex(steps, delivery, step => step.Kind == StopKind.Pickup && step.Job!.Id == job.Id)
            : Array.FindLastIndex(steps, delivery, step => step.Kind == StopKind.Reload);
        if (at != DrivenRoute.Leaving || (job.LoadsAtDepot && duty.IsAtDepot))
            return (route.EndOf(at), at);
        return job.LoadsAtDepot && duty.Stock is not null ? (duty.LeftDepot, null) : null;
    }
}
