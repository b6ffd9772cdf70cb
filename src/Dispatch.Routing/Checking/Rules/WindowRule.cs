using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;

namespace Dispatch.Routing.Checking.Rules;

/// <summary>A stop starts within a window, or as late as it allows and at its price.</summary>
internal sealed class WindowRule() : PlainRule(Stage.Window, UnassignedReason.Window)
{
    public override IEnumerable<Violation> Check(DrivenRoute route)
    {
        foreach (var (at, job, kind) in route.Visits())
        {
            var stop = route.Stops[at];
            var order = job.Order;
            var maxLate = order.VisitOf(kind)!.MaxLate;
            if (stop.Late == 0 || !Tolerance.Exceeds(stop.Late, maxLate ?? 0, stop.Start))
                continue;

            var waitsForGoods = kind == StopKind.Pickup && order.ReadyAt == stop.Start;
            var name = Names.Quote(job.Id);
            var what = waitsForGoods ? $"must wait for the readyAt of {name}, which is" : $"reaches {name}";
            var allowance = maxLate is { } most ? $", and {route.DurationInWords(most)} are allowed" : "";
            var message = $"{what} {route.DurationInWords(stop.Late)} after its window closes{allowance}";
            yield return Broken(message, job.IsCommitted, Cause.Excess(CauseKind.Late, stop.Late, maxLate ?? 0));
        }
    }

    public override double Cost(DrivenRoute route)
    {
        double cost = 0;
        foreach (var (at, job, kind) in route.Visits())
        {
            if (job.Order.VisitOf(kind) is { MaxLate: not null } visit)
            {
                cost +=
                    route.Stops[at].Late * (visit.LatePerHour ?? Visit.DefaultLatePerHour) / DrivenRoute.SecondsPerHour;
            }
        }
        return cost;
    }
}
