using Dispatch.Contracts.Reading;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Scheduling.Checking;

/// <summary>The plain checker of an assignment.</summary>
internal static class AssignmentCheck
{
    /// <summary><paramref name="locations"/> has each object's location.</summary>
    public static SchedulingVerdict Run(Qap qap, int[] locations)
    {
        List<string> violations = [];
        var objectCount = qap.Objects.Length;
        if (locations.Length != objectCount)
            violations.Add($"the assignment has {locations.Length} entries, but there are {objectCount} objects");

        List<int> placed = [];
        for (var item = 0; item < Math.Min(locations.Length, objectCount); item++)
        {
            if (locations[item] >= 0 && locations[item] < qap.Locations.Length)
            {
                placed.Add(item);
                continue;
            }
            violations.Add(
                $"object {Names.Quote(qap.Objects[item])} is at location {locations[item] + 1L}, "
                    + $"but the locations are 1 to {qap.Locations.Length}"
            );
        }
        violations.AddRange(SharedLocations(qap, locations, placed));

        return new SchedulingVerdict(CostOf(qap, locations, placed), [.. violations])
        {
            Placements = [.. placed.Select(item => new Placement(qap.Objects[item], qap.Locations[locations[item]]))],
        };
    }

    private static IEnumerable<string> SharedLocations(Qap qap, int[] locations, List<int> placed)
    {
        foreach (var sharing in placed.GroupBy(item => locations[item]).Where(sharing => sharing.Count() > 1))
        {
            var objects = string.Join(" and ", sharing.Select(item => Names.Quote(qap.Objects[item])));
            yield return $"location {Names.Quote(qap.Locations[sharing.Key])} holds objects {objects}";
        }
    }

    private static decimal CostOf(Qap qap, int[] locations, List<int> placed)
    {
        decimal cost = 0;
        foreach (var from in placed)
        {
            cost += (decimal)(qap.Costs?[from][locations[from]] ?? 0);
            foreach (var to in placed)
                cost += (decimal)qap.Flows[from][to] * (decimal)qap.Distances[locations[from]][locations[to]];
        }
        return cost;
    }
}
