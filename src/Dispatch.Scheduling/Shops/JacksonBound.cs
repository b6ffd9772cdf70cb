using Dispatch.Scheduling.Problems;

namespace Dispatch.Scheduling.Shops;

/// <summary>
/// A lower bound on the makespan: the best that any one resource could do if it might interrupt its operations
/// (Jackson's preemptive schedule), given the work that must precede and follow each.
/// </summary>
internal static class JacksonBound
{
    public static long Of(ShopModel model)
    {
        var order = Precedence.TopologicalOrder(model.Graph.Successors);
        var heads = LongestPaths(order, model.Graph.Predecessors, model.Durations);
        var tails = LongestPaths(Enumerable.Reverse(order), model.Graph.Successors, model.Durations);
        return model.OperationsOf.Max(users => PreemptiveMakespan(users, model.Durations, heads, tails));
    }

    /// <summary>
    /// For each operation, the most work along any chain of links. The order must list an operation after its links.
    /// </summary>
    private static long[] LongestPaths(IEnumerable<int> order, int[][] links, long[] durations)
    {
        var lengths = new long[durations.Length];
        foreach (var item in order)
        {
            foreach (var linked in links[item])
                lengths[item] = Math.Max(lengths[item], lengths[linked] + durations[linked]);
        }
        return lengths;
    }

    /// <summary>Always works on the released operation with the longest tail.</summary>
    private static long PreemptiveMakespan(int[] operations, long[] durations, long[] heads, long[] tails)
    {
        int[] byHead = [.. operations.OrderBy(item => heads[item])];
        var workLeft = Array.ConvertAll(byHead, item => durations[item]);
        PriorityQueue<int, long> released = new();
        long now = 0;
        long makespan = 0;
        var next = 0;
        while (next < byHead.Length || released.Count > 0)
        {
            if (released.Count == 0)
                now = Math.Max(now, heads[byHead[next]]);
            for (; next < byHead.Length && heads[byHead[next]] <= now; next++)
                released.Enqueue(next, -tails[byHead[next]]);

            var running = released.Peek();
            var untilNextRelease = next < byHead.Length ? heads[byHead[next]] - now : long.MaxValue;
            var worked = Math.Min(workLeft[running], untilNextRelease);
            now += worked;
            workLeft[running] -= worked;
            if (workLeft[running] == 0)
            {
                released.Dequeue();
                makespan = Math.Max(makespan, now + tails[byHead[running]]);
            }
        }
        return makespan;
    }
}
