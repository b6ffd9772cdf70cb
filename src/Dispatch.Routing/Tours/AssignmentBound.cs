using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing.Tours;

/// <summary>
/// For an asymmetric tour: the cheapest way to give every city a successor, which may make several cycles. Its dual
/// prices give the penalties, the arcs that cost least under them are the candidate edges, and its cycles, joined, are
/// a good tour.
/// </summary>
/// <remarks>A row is a city that is left, and a column one that is entered. Both are indices into the cities.</remarks>
internal sealed class AssignmentBound(TourCosts costs, int[] cities, int slots)
{
    private const int CandidatesPerCity = 10;
    private const int None = -1;

    private readonly int count = cities.Length;
    private readonly double[] rowPrices = new double[cities.Length];
    private readonly double[] columnPrices = new double[cities.Length];
    private readonly int[] rowOfColumn = [.. Enumerable.Repeat(None, cities.Length)];
    private readonly double[][] matrix = Array.ConvertAll(cities, from =>
        Array.ConvertAll(cities, to => from == to ? double.PositiveInfinity : costs.Of(from, to))
    );

    /// <summary>
    /// Gives <paramref name="candidates"/> its penalties and edges, and returns the tour of the joined cycles. Null,
    /// with the candidates as they were, if time runs out.
    /// </summary>
    public int[]? ChooseCandidates(CandidateEdges candidates, Budget budget, Rng rng)
    {
        for (var row = 0; row < count; row++)
        {
            if (budget.IsOver)
                return null;
            Augment(row);
        }

        SetPenalties(candidates);
        SetEdges(candidates, rng);
        return JoinCycles();
    }

    private static List<int> CycleFrom(int first, int[] next)
    {
        List<int> cycle = [first];
        while (next[cycle[^1]] != first)
            cycle.Add(next[cycle[^1]]);
        return cycle;
    }

    private void SetPenalties(CandidateEdges candidates)
    {
        var leaving = new double[slots];
        var entering = new double[slots];
        for (var at = 0; at < count; at++)
        {
            leaving[cities[at]] = -rowPrices[at];
            entering[cities[at]] = -columnPrices[at];
        }
        candidates.SetPenalties(leaving, entering);
    }

    private void SetEdges(CandidateEdges candidates, Rng rng)
    {
        int[] columns = [.. Enumerable.Range(0, count)];
        for (var row = 0; row < count; row++)
        {
            // Ties are many, and would all go to the same few cities.
            rng.Shuffle<int>(columns);
            var cheapestFirst = columns
                .Where(column => column != row)
                .OrderBy(column => matrix[row][column] - columnPrices[column]);
            candidates.SetEdges(
                cities[row],
                [.. cheapestFirst.Take(CandidatesPerCity).Select(column => cities[column])]
            );
        }
    }

    /// <summary>The Hungarian method's step: assigns one more row, by the cheapest chain of reassignments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Augment(int newRow)
    {
        var paths = new ShortestPaths(new double[count], new int[count], new bool[count]);
        var freeColumn = FindFreeColumn(newRow, paths);

        var length = paths.Lengths[freeColumn];
        rowPrices[newRow] += length;
        for (var column = 0; column < count; column++)
        {
            if (!paths.IsSettled[column] || column == freeColumn)
                continue;

            rowPrices[rowOfColumn[column]] += length - paths.Lengths[column];
            columnPrices[column] -= length - paths.Lengths[column];
        }

        for (var column = freeColumn; column != None; column = paths.CameFrom[column])
        {
            var previous = paths.CameFrom[column];
            rowOfColumn[column] = previous == None ? newRow : rowOfColumn[previous];
        }
    }

    /// <summary>
    /// Dijkstra's algorithm on the reduced costs, from the new row until it settles a column that has no row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindFreeColumn(int newRow, ShortestPaths paths)
    {
        var (lengths, cameFrom, isSettled) = paths;
        Array.Fill(lengths, double.PositiveInfinity);

        var row = newRow;
        var column = None;
        var length = 0.0;
        while (row != None)
        {
            var rowCosts = matrix[row];
            var offset = length - rowPrices[row];
            var nearest = None;
            for (var other = 0; other < count; other++)
            {
                if (isSettled[other])
                    continue;

                var viaRow = offset + rowCosts[other] - columnPrices[other];
                if (viaRow < lengths[other])
                {
                    lengths[other] = viaRow;
                    cameFrom[other] = column;
                }
                if (nearest == None || ComesBefore(other, nearest, lengths))
                    nearest = other;
            }

            column = nearest;
            length = lengths[nearest];
            row = rowOfColumn[nearest];
            isSettled[nearest] = true;
        }
        return column;
    }

    /// <summary>The nearer column is settled first. A free one wins a tie, since it ends the search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ComesBefore(int column, int other, double[] lengths) =>
        lengths[column] < lengths[other] || (lengths[column] == lengths[other] && rowOfColumn[column] == None);

    /// <summary>
    /// Karp's patching: the cycle of the first city takes in one other after another, by the cheapest exchange of
    /// successors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] JoinCycles()
    {
        var next = new int[count];
        for (var column = 0; column < count; column++)
            next[rowOfColumn[column]] = column;

        var joined = CycleFrom(0, next);
        List<int> others = [.. Enumerable.Range(0, count).Except(joined)];
        while (others.Count > 0)
        {
            var cycle = CycleFrom(others[0], next);
            var pairs = joined.SelectMany(one => cycle.Select(other => (A: one, B: other)));
            var (a, b) = pairs.MinBy(pair => CostOfExchange(pair.A, pair.B, next));
            (next[a], next[b]) = (next[b], next[a]);

            joined.AddRange(cycle);
            others = [.. others.Except(cycle)];
        }
        return [.. CycleFrom(0, next).Select(at => cities[at])];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOfExchange(int a, int b, int[] next) =>
        matrix[a][next[b]] + matrix[b][next[a]] - matrix[a][next[a]] - matrix[b][next[b]];

    /// <summary>
    /// For each column: the length of the shortest path to it, the column before it there, and whether that is final.
    /// </summary>
    private readonly record struct ShortestPaths(double[] Lengths, int[] CameFrom, bool[] IsSettled);
}
