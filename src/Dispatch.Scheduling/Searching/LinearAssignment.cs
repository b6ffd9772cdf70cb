using System.Runtime.CompilerServices;

namespace Dispatch.Scheduling.Searching;

/// <summary>
/// Solves the linear assignment problem by shortest augmenting paths, for its dual prices. A row's and a column's price
/// never sum to more than their cell, so all of them sum to a lower bound.
/// </summary>
internal sealed class LinearAssignment
{
    /// <summary>Cells looked at, about 30 ms. A larger problem gets a weaker bound.</summary>
    private const long MostWork = 20_000_000;

    private const int None = -1;

    private readonly long[] costs;
    private readonly int size;
    private readonly long[] columnPrices;

    /// <summary>The row that each column is assigned to.</summary>
    private readonly int[] rowOf;

    // For each column, the length of the shortest path to it so far, and the column before it on that path.
    private readonly long[] distances;
    private readonly int[] previous;

    /// <summary>The first <see cref="unsettled"/> of these are the columns whose distance may still fall.</summary>
    private readonly int[] columns;

    private int unsettled;
    private long work;

    private LinearAssignment(long[] costs, int size)
    {
        this.costs = costs;
        this.size = size;
        columnPrices = new long[size];
        rowOf = new int[size];
        distances = new long[size];
        previous = new int[size];
        columns = [.. Enumerable.Range(0, size)];
        Array.Fill(rowOf, None);
    }

    /// <summary><paramref name="costs"/> is a square matrix, row by row.</summary>
    public static DualPrices Prices(long[] costs, int size)
    {
        var assignment = new LinearAssignment(costs, size);
        for (var row = 0; row < size && assignment.work < MostWork; row++)
            assignment.Assign(row);
        return new DualPrices(assignment.RowPrices(), assignment.columnPrices);
    }

    /// <summary>Finds the shortest path from a row to a free column (Dijkstra), and augments along it.</summary>
    private void Assign(int start)
    {
        Array.Fill(distances, long.MaxValue);
        unsettled = size;
        var column = SettleNearest(start, None, offset: 0);
        while (rowOf[column] != None)
        {
            var row = rowOf[column];
            column = SettleNearest(row, column, distances[column] - costs[row * size + column] + columnPrices[column]);
        }

        foreach (var settled in columns.AsSpan(unsettled))
            columnPrices[settled] += distances[settled] - distances[column];
        for (; column != None; column = previous[column])
            rowOf[column] = previous[column] == None ? start : rowOf[previous[column]];
    }

    /// <summary>
    /// Extends the paths through a row, which was reached by the column <paramref name="via"/>. Returns the nearest
    /// unsettled column, and among equals a free one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SettleNearest(int row, int via, long offset)
    {
        var nearest = 0;
        for (var at = 0; at < unsettled; at++)
        {
            var column = columns[at];
            var distance = offset + costs[row * size + column] - columnPrices[column];
            if (distance < distances[column])
            {
                distances[column] = distance;
                previous[column] = via;
            }

            var least = distances[columns[nearest]];
            if (distances[column] < least || (distances[column] == least && rowOf[column] == None))
                nearest = at;
        }

        work += unsettled;
        unsettled--;
        columns.Swap(nearest, unsettled);
        return columns[unsettled];
    }

    private long[] RowPrices()
    {
        var prices = new long[size];
        Array.Fill(prices, long.MaxValue);
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
                prices[row] = Math.Min(prices[row], costs[row * size + column] - columnPrices[column]);
        }
        return prices;
    }
}

/// <summary>A price for each row and each column of an assignment problem.</summary>
internal sealed record DualPrices(long[] Rows, long[] Columns)
{
    /// <summary>No assignment costs less.</summary>
    public long Bound => Rows.Concat(Columns).Aggregate((sum, price) => unchecked(sum + price));
}
