namespace Dispatch.Scheduling;

/// <summary>Precedences among items, for walks that take an item only after all its predecessors.</summary>
internal sealed class PrecedenceGraph(int count, Precedence[] arcs)
{
    public int[][] Before { get; } = Precedence.Predecessors(count, arcs);

    public int[][] After { get; } = Precedence.Successors(count, arcs);

    /// <summary>For each item, the predecessors that a new walk has yet to take.</summary>
    public int[] Waiting() => Array.ConvertAll(Before, row => row.Length);

    /// <summary>Keeps to the <paramref name="wanted"/> order, except that an item waits for its predecessors.</summary>
    public int[] Follow(int[] wanted)
    {
        int[] waiting = Waiting();
        int[] rank = wanted.Positions();
        int[] order = new int[count];
        var ready = new PriorityQueue<int, int>(
            wanted.Where(item => waiting[item] == 0).Select(item => (item, rank[item]))
        );
        for (var at = 0; at < count; at++)
        {
            foreach (var next in After[order[at] = ready.Dequeue()])
            {
                if (--waiting[next] == 0)
                    ready.Enqueue(next, rank[next]);
            }
        }
        return order;
    }
}
