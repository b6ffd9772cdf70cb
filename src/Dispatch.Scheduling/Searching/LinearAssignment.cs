namespace Dispatch.Scheduling;

/// <summary>The assignment problem by shortest augmenting paths, for its prices: a row's and a column's never sum to more than their cell, so all of them sum to a lower bound.</summary>
internal static class LinearAssignment
{
    /// <summary>Cells looked at, about 30 ms. A larger problem gets a weaker bound.</summary>
    private const long MostWork = 20_000_000;

    public static (long[] Rows, long[] Columns, long Bound) Prices(long[] costs, int size)
    {
        long[] rows = new long[size];
        long[] columns = new long[size];
        long[] reach = new long[size];
        int[] rowOf = new int[size];
        int[] cameFrom = new int[size];
        int[] open = [.. Enumerable.Range(0, size)];
        Array.Fill(rowOf, -1);
        long work = 0;
        for (var start = 0; start < size && work < MostWork; start++)
        {
            Array.Fill(reach, long.MaxValue);
            var left = size;
            var column = -1;
            var distance = 0L;
            do
            {
                var row = column < 0 ? start : rowOf[column];
                var offset = column < 0 ? 0 : distance - costs[row * size + column] + columns[column];
                var nearest = 0;
                for (var at = 0; at < left; at++)
                {
                    var next = open[at];
                    var through = offset + costs[row * size + next] - columns[next];
                    if (through < reach[next])
                    {
                        reach[next] = through;
                        cameFrom[next] = column;
                    }
                    if (reach[next] < reach[open[nearest]] || (reach[next] == reach[open[nearest]] && rowOf[next] < 0))
                        nearest = at;
                }
                work += left--;
                column = open[nearest];
                distance = reach[open[nearest]];
                open[nearest] = open[left];
                open[left] = column;
            } while (rowOf[column] >= 0);
            foreach (var reached in open.AsSpan(left))
                columns[reached] += reach[reached] - distance;
            for (; column >= 0; column = cameFrom[column])
                rowOf[column] = cameFrom[column] < 0 ? start : rowOf[cameFrom[column]];
        }
        Array.Fill(rows, long.MaxValue);
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
                rows[row] = Math.Min(rows[row], costs[row * size + column] - columns[column]);
        }
        return (rows, columns, rows.Concat(columns).Aggregate((sum, price) => unchecked(sum + price)));
    }
}
