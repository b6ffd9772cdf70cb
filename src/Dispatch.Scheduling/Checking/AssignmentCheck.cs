using Dispatch.Contracts;

namespace Dispatch.Scheduling;

internal static class AssignmentCheck
{
    /// <summary><paramref name="locations"/> has each object's location.</summary>
    public static Verdict Run(Qap qap, int[] locations)
    {
        List<string> violations = [];
        if (locations.Length != qap.Objects.Length)
            violations.Add(
                $"the assignment has {locations.Length} entries, but there are {qap.Objects.Length} objects"
            );
        List<int> placed = [];
        for (var item = 0; item < Math.Min(locations.Length, qap.Objects.Length); item++)
        {
            if (locations[item] >= 0 && locations[item] < qap.Locations.Length)
                placed.Add(item);
            else
                violations.Add(
                    $"object {Names.Quote(qap.Objects[item])} is at location {locations[item] + 1L}, but the locations are 1 to {qap.Locations.Length}"
                );
        }
        violations.AddRange(
            placed
                .GroupBy(item => locations[item])
                .Where(sharing => sharing.Count() > 1)
                .Select(sharing =>
                    $"location {Names.Quote(qap.Locations[sharing.Key])} holds objects {string.Join(" and ", sharing.Select(item => Names.Quote(qap.Objects[item])))}"
                )
        );

        decimal cost = 0;
        foreach (var from in placed)
        {
            cost += (decimal)(qap.Costs?[from][locations[from]] ?? 0);
            foreach (var to in placed)
                cost += (decimal)qap.Flows[from][to] * (decimal)qap.Distances[locations[from]][locations[to]];
        }
        return new Verdict(cost, [.. violations])
        {
            Placements = [.. placed.Select(item => new Placement(qap.Objects[item], qap.Locations[locations[item]]))],
        };
    }
}
