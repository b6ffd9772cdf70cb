using Dispatch.Scheduling.Problems;

namespace Dispatch.Scheduling.Searching;

/// <summary>Precedences among items, for walks that take an item only after all its predecessors.</summary>
internal sealed class PrecedenceGraph(int count, Precedence[] arcs)
{
    public int[][] Predecessors { get; } = Precedence.Predecessors(count, arcs);

    public int[][] Successors { get; } = Precedence.Successors(count, arcs);

    /// <summary>A new array with each item's number of predecessors, for a walk to count down.</summary>
    public int[] CountPredecessors() => Array.ConvertAll(Predecessors, row => row.Length);

    /// <summary>Keeps to the <paramref name="wanted"/> order, except that an item waits for its predecessors.</summary>
    public int[] FeasibleOrderNear(int[] wanted)
    {
        var waiting = CountPredecessors();
        var ranks = wanted.Positions();
        var unconstrained = wanted.Where(item => waiting[item] == 0);
        var ready = new PriorityQueue<int, int>(unconstrained.Select(item => (item, ranks[item])));

        var order = new int[count];
        for (var at = 0; at < count; at++)
        {
            order[at] = ready.Dequeue();
            foreach (var next in Successors[order[at]])
            {
                waiting[next]--;
                if (waiting[next] == 0)
                    ready.Enqueue(next, ranks[next]);
            }
        }
        return order;
    }
}
