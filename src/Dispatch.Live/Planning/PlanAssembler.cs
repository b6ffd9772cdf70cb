using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Facts;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Planning;

/// <summary>Completes a plan of routes with its totals, its changes and the goods that are stranded.</summary>
internal static class PlanAssembler
{
    private const string RemedyForStranded = "order.unloaded plans it again";

    /// <summary><paramref name="leftOut"/> are the jobs whose prizes the plan pays.</summary>
    public static Plan Assemble(
        Plan blank,
        Plan? previous,
        PlannedRoute[] routes,
        List<Unassigned> unassigned,
        Job[] leftOut,
        FleetFacts facts
    ) =>
        blank with
        {
            Routes = routes,
            Unassigned = [.. unassigned, .. StrandedGoods(facts)],
            Totals = Totals.Of(routes, leftOut),
            Changes = PlanChanges.Between(previous, routes, facts),
        };

    private static IEnumerable<Unassigned> StrandedGoods(FleetFacts facts)
    {
        foreach (var order in facts.Orders.Values)
        {
            if (order.StrandedOn is { } vehicle)
                yield return Stranded(order.Spec, $"its goods are on {Names.Quote(vehicle)}, which was removed");
        }

        foreach (var (order, vehicle, _) in facts.Leftovers.Values)
        {
            if (vehicle is not null)
                yield return Stranded(order, $"its delivery failed and its goods are still on {Names.Quote(vehicle)}");
        }
    }

    private static Unassigned Stranded(Order order, string why) =>
        new(order.Id, UnassignedReason.Stranded, $"{why}; {RemedyForStranded}", order.Meta);
}
