namespace Dispatch.Scheduling.Problems;

/// <summary>An arc of a precedence graph: one item must come at some time before another.</summary>
internal readonly record struct Precedence(int Before, int After)
{
    /// <summary>For each item, those at the start of its incoming arcs.</summary>
    public static int[][] Predecessors(int count, IEnumerable<Precedence> arcs) =>
        Successors(count, arcs.Select(arc => new Precedence(arc.After, arc.Before)));

    /// <summary>For each item, those at the end of its outgoing arcs.</summary>
    public static int[][] Successors(int count, IEnumerable<Precedence> arcs)
    {
        var lists = new List<int>?[count];
        foreach (var (before, after) in arcs)
        {
            lists[before] ??= [];
            lists[before]!.Add(after);
        }
        return Array.ConvertAll(lists, list => list?.ToArray() ?? []);
    }

    /// <summary>The items in an order that keeps every arc. Those on or behind a cycle are left out.</summary>
    public static int[] TopologicalOrder(int[][] successors)
    {
        var waiting = new int[successors.Length];
        foreach (var row in successors)
        {
            foreach (var after in row)
                waiting[after]++;
        }

        List<int> order = [.. Enumerable.Range(0, waiting.Length).Where(item => waiting[item] == 0)];
        for (var at = 0; at < order.Count; at++)
        {
            foreach (var after in successors[order[at]])
            {
                waiting[after]--;
                if (waiting[after] == 0)
                    order.Add(after);
            }
        }
        return [.. order];
    }

    /// <summary>Items that must each precede the next, and the last the first. Empty if there are none.</summary>
    public static int[] FindCycle(int count, Precedence[] arcs)
    {
        var sorted = TopologicalOrder(Successors(count, arcs));
        var stuck = Enumerable.Range(0, count).Except(sorted).ToHashSet();
        if (stuck.Count == 0)
            return [];

        // Every stuck item waits for a stuck item, so a walk backwards must meet itself.
        var predecessors = Predecessors(count, arcs);
        List<int> walk = [];
        HashSet<int> visited = [];
        var item = stuck.Min();
        while (visited.Add(item))
        {
            walk.Add(item);
            item = predecessors[item].First(stuck.Contains);
        }
        return [item, .. walk.Skip(walk.IndexOf(item) + 1).Reverse()];
    }
}
