using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>The ant of simple ant colony optimisation. It sees no lengths, only trails, and forgets the loops that it walks.</summary>
internal sealed class PathAnt(PathGraph graph, Rng rng, double lowerBound) : IAnt
{
    private const int StepsForEachNode = 1000;
    private const int StepsBetweenClockReads = 1024;
    private readonly int[] placeInPath = new int[graph.Names.Length];
    private readonly float[] weights = new float[graph.Arcs.Max(arcs => arcs.Length)];

    public double LowerBound => lowerBound;

    public Candidate? Build(AntColony colony, int number)
    {
        List<int> path = [graph.Start];
        placeInPath[graph.Start] = 0;
        for (var (step, cameFrom) = (1L, -1); path[^1] != graph.Goal; step++)
        {
            var here = path[^1];
            var arcs = graph.Arcs[path[^1]];
            if (
                arcs.Length == 0
                || step > (long)StepsForEachNode * placeInPath.Length
                || (step % StepsBetweenClockReads == 0 && colony.IsOver)
            )
                return null;
            colony.Trails.Weights(here)[..arcs.Length].CopyTo(weights);
            // It turns back only in a dead end.
            if (arcs.Length > 1 && graph.ArcOf(here, cameFrom) is >= 0 and var back)
                weights[back] = 0;
            var next = arcs[colony.Settings.Choice.Pick(weights.AsSpan(0, arcs.Length), rng)].To;
            if (placeInPath[next] < path.Count && path[placeInPath[next]] == next)
                path.RemoveRange(placeInPath[next], path.Count - placeInPath[next]);
            placeInPath[next] = path.Count;
            cameFrom = here;
            path.Add(next);
        }
        return graph.Rate([.. path]);
    }

    public Candidate Improve(AntColony colony, Candidate built) => built;
}

/// <summary>A row for each node, and a cell for each arc that leaves it.</summary>
internal sealed class PathTrails(PathGraph graph)
    : ItemTrails(graph.Names.Length, graph.Arcs.Max(arcs => arcs.Length), graph.Names.Length)
{
    public override bool RowsAreItems => true;

    public override bool ColumnsAreItems => false;

    public override IEnumerable<(int Row, int Column)> Decisions(int[] items) =>
        items.Zip(items.Skip(1), (from, to) => (from, graph.ArcOf(from, to)));
}
