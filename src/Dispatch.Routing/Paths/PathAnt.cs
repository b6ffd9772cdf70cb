using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Colony.Classic;

namespace Dispatch.Routing.Paths;

/// <summary>
/// The ant of simple ant colony optimisation (S-ACO). It sees no lengths, only trails, and forgets the loops that it
/// walks.
/// </summary>
internal sealed class PathAnt(PathGraph graph, Rng rng, double lowerBound) : IAnt
{
    /// <summary>An ant that has taken this many steps for each node of the graph is lost, and gives up.</summary>
    private const int MostStepsPerNode = 1000;
    private const int StepsBetweenClockReads = 1024;

    /// <summary>Each node's last index in the path. An entry counts only if the path agrees.</summary>
    private readonly int[] indexInPath = new int[graph.Names.Length];
    private readonly float[] weights = new float[graph.LargestDegree];

    public double LowerBound => lowerBound;

    public Candidate? Build(AntColony colony, int number)
    {
        List<int> path = [graph.Start];
        indexInPath[graph.Start] = 0;

        var mostSteps = (long)MostStepsPerNode * indexInPath.Length;
        var cameFrom = -1;
        for (var step = 1L; path[^1] != graph.Goal; step++)
        {
            var here = path[^1];
            if (graph.Arcs[here].Length == 0 || step > mostSteps)
                return null;
            if (step % StepsBetweenClockReads == 0 && colony.IsOver)
                return null;

            Append(path, ChooseNext(colony, here, cameFrom));
            cameFrom = here;
        }
        return graph.Evaluate([.. path]);
    }

    public Candidate Improve(AntColony colony, Candidate built) => built;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ChooseNext(AntColony colony, int here, int cameFrom)
    {
        var arcs = graph.Arcs[here];
        var allowed = weights.AsSpan(0, arcs.Length);
        colony.Trails.Weights(here)[..arcs.Length].CopyTo(allowed);

        // It turns back only in a dead end.
        var back = arcs.Length > 1 ? graph.ArcOf(here, cameFrom) : -1;
        if (back >= 0)
            allowed[back] = 0;
        return arcs[colony.Settings.Choice.Pick(allowed, rng)].To;
    }

    /// <summary>If the path has been at this node before, the loop since then is cut off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(List<int> path, int node)
    {
        var index = indexInPath[node];
        if (index < path.Count && path[index] == node)
            path.RemoveRange(index, path.Count - index);

        indexInPath[node] = path.Count;
        path.Add(node);
    }
}
