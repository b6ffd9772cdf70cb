using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Planning;

/// <summary>Finds the legs of a plan for which a large road table has only estimates.</summary>
internal sealed class EstimatedLegs(FleetFacts facts)
{
    private readonly PlanDrawer drawer = new(facts);

    /// <summary>The routes of the last plan that had none. A leg stays measured while its places are in use.</summary>
    private HashSet<PlannedRoute> measured = [];

    /// <summary>Those of the plan that was last read.</summary>
    public (Place From, Place To)[] All { get; private set; } = [];

    public void Read(Plan plan)
    {
        var former = measured;
        measured = new(ReferenceEqualityComparer.Instance);
        if (facts.RoadTable is not { IsSparse: true } table)
        {
            All = [];
            return;
        }

        List<(Place From, Place To)> found = [.. table.EstimatesAlong(drawer.PlacesOfTour(plan))];
        foreach (var route in plan.Routes ?? [])
        {
            var countBefore = found.Count;
            if (!former.Contains(route))
                found.AddRange(table.EstimatesAlong(drawer.PlacesOf(route)));
            if (found.Count == countBefore)
                measured.Add(route);
        }
        All = [.. found.Distinct()];
    }
}
