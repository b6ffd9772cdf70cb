using Dispatch.Contracts.Plans;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking;

/// <summary>Adds up the checked routes of a plan.</summary>
internal static class Totals
{
    /// <summary>An order with a prize that is left out costs that prize.</summary>
    public static PlanTotals Of(IReadOnlyCollection<PlannedRoute> routes, IEnumerable<Job> leftOut) =>
        new(
            routes.Sum(route => route.Cost) + leftOut.Sum(job => job.Order.Prize ?? 0),
            routes.Sum(route => route.Distance),
            routes.Sum(route => route.Driving),
            routes.DistinctBy(route => route.Vehicle).Count(),
            routes.Sum(route => route.Stops.Sum(stop => stop.Late))
        );
}
