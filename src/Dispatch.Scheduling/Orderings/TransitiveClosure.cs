using System.Collections;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Orderings;

/// <summary>All that a set of precedences implies, and the fewest of them that imply it.</summary>
internal sealed class TransitiveClosure
{
    // For each item, those that must come after it, and those of them with some other item in between.
    private readonly BitArray[] descendants;
    private readonly BitArray[] indirectDescendants;

    public TransitiveClosure(int count, Precedence[] arcs)
    {
        descendants = new BitArray[count];
        indirectDescendants = new BitArray[count];

        var successors = Precedence.Successors(count, arcs);
        var order = Precedence.TopologicalOrder(successors);
        var ranks = order.Positions();
        List<Precedence> needed = [];
        foreach (var item in Enumerable.Reverse(order))
        {
            descendants[item] = new BitArray(count);
            indirectDescendants[item] = new BitArray(count);

            // Nearest first, so that an arc comes after any that imply it.
            foreach (var next in successors[item].OrderBy(next => ranks[next]))
            {
                if (descendants[item][next])
                    continue;
                needed.Add(new Precedence(item, next));
                indirectDescendants[item].Or(descendants[next]);
                descendants[item].Or(indirectDescendants[item]);
                descendants[item][next] = true;
            }
        }
        Reduction = new PrecedenceGraph(count, [.. needed]);
    }

    /// <summary>The transitive reduction: the precedences that no others imply.</summary>
    public PrecedenceGraph Reduction { get; }

    /// <summary>Whether one item can come straight after another, without going back or skipping an item.</summary>
    public bool AllowsArc(int from, int to) => !descendants[to][from] && !indirectDescendants[from][to];
}
