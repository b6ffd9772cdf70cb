using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// For an asymmetric tour: the cheapest way to give every city a successor, which may make several cycles.
/// Its prices are the tolls, the arcs that cost least under them are the leads, and its cycles, joined, are a good tour.
/// </summary>
internal sealed class AssignmentBound(TourCosts costs, int[] cities, int slots)
{
    private const int LeadsOfACity = 10;
    private readonly int count = cities.Length;
    private readonly double[] rowPrices = new double[cities.Length];
    private readonly double[] columnPrices = new double[cities.Length];
    private readonly int[] rowOfColumn = [.. Enumerable.Repeat(-1, cities.Length)];
    private readonly double[][] matrix = Array.ConvertAll(cities, from =>
        Array.ConvertAll(cities, to => from == to ? double.PositiveInfinity : costs.Of(from, to))
    );

    /// <summary>Null, with the guide as it was, if time runs out.</summary>
    public int[]? Guide(TourGuide guide, Budget budget, Rng rng)
    {
        for (var row = 0; row < count; row++)
        {
            if (budget.IsOver)
                return null;
            Augment(row);
        }
        var leaving = new double[slots];
        var entering = new double[slots];
        var next = new int[count];
        for (var at = 0; at < count; at++)
            (leaving[cities[at]], entering[cities[at]], next[rowOfColumn[at]]) = (
                -rowPrices[at],
                -columnPrices[at],
                at
            );
        guide.SetTolls(leaving, entering);
        int[] columns = [.. Enumerable.Range(0, count)];
        for (var row = 0; row < count; row++)
        {
            // Ties are many, and would all go to the same few cities.
            rng.Shuffle<int>(columns);
            guide.SetLeads(
                cities[row],
                [
                    .. columns
                        .Where(column => column != row)
                        .OrderBy(column => matrix[row][column] - columnPrices[column])
                        .Take(LeadsOfACity)
                        .Select(column => cities[column]),
                ]
            );
        }
        return JoinCycles(next);
    }

    /// <summary>The Hungarian method's step: the cheapest chain of reassignments that makes room for one more row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Augment(int newRow)
    {
        var reach = new double[count];
        var cameFrom = new int[count];
        var isSettled = new bool[count];
        Array.Fill(reach, double.PositiveInfinity);
        var row = newRow;
        var column = -1;
        var length = 0.0;
        while (row >= 0)
        {
            var line = matrix[row];
            var nearest = -1;
            var offset = length - rowPrices[row];
            for (var other = 0; other < count; other++)
            {
                if (isSettled[other])
                    continue;
                if (offset + line[other] - columnPrices[other] is var via && via < reach[other])
                {
                    reach[other] = via;
                    cameFrom[other] = column;
                }
                if (
                    nearest < 0
                    || reach[other] < reach[nearest]
                    || (reach[other] == reach[nearest] && rowOfColumn[other] < 0)
                )
                    nearest = other;
            }
            column = nearest;
            length = reach[nearest];
            row = rowOfColumn[nearest];
            isSettled[nearest] = true;
        }
        rowPrices[newRow] += length;
        for (var other = 0; other < count; other++)
        {
            if (!isSettled[other] || other == column)
                continue;
            rowPrices[rowOfColumn[other]] += length - reach[other];
            columnPrices[other] -= length - reach[other];
        }
        for (; column >= 0; column = cameFrom[column])
            rowOfColumn[column] = cameFrom[column] < 0 ? newRow : rowOfColumn[cameFrom[column]];
    }

    /// <summary>Karp's patching: the cycle of the first city takes in one other after another, by the cheapest exchange of successors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] JoinCycles(int[] next)
    {
        List<int> joined = Cycle(0);
        List<int> others = [.. Enumerable.Range(0, count).Except(joined)];
        while (others.Count > 0)
        {
            var cycle = Cycle(others[0]);
            var (a, b) = joined
                .SelectMany(one => cycle.Select(other => (A: one, B: other)))
                .MinBy(pair =>
                    matrix[pair.A][next[pair.B]]
                    + matrix[pair.B][next[pair.A]]
                    - matrix[pair.A][next[pair.A]]
                    - matrix[pair.B][next[pair.B]]
                );
            (next[a], next[b]) = (next[b], next[a]);
            joined.AddRange(cycle);
            others = [.. others.Except(cycle)];
        }
        return [.. Cycle(0).Select(at => cities[at])];

        List<int> Cycle(int first)
        {
            List<int> cycle = [first];
            while (next[cycle[^1]] != first)
                cycle.Add(next[cycle[^1]]);
            return cycle;
        }
    }
}
