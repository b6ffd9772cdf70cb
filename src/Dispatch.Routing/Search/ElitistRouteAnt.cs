using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>A classic ant for routes: it fills one vehicle after another, stop by stop, and starts the next when no neighbour fits.</summary>
internal sealed class ElitistRouteAnt(RouteModel model, FocusedAnt tools, bool localSearch) : IClassicAnt
{
    private readonly SavedRoutes best = new(model);
    private readonly List<int> loose = [];
    private bool[] open = [];

    public double Build(ElitistColony colony, List<(int From, int To)> edges)
    {
        var before = model.Total();
        best.SaveAll();
        best.MarkAll();
        if (open.Length < model.Sites.Length) open = new bool[model.Sites.Length];
        tools.Editor.Begin();
        var cost = double.PositiveInfinity;
        if (ClearRoutes() && FillRoutes(colony))
        {
            if (localSearch) Descend();
            cost = Best(edges);
            if ((model.Total() - before).IsBelow(-1e-7)) best.Save();
        }
        else
        {
            tools.Editor.Journal.Undo();
        }
        best.Restore(tools.Editor);
        return cost;
    }

    public double Best(List<(int From, int To)> edges)
    {
        foreach (var node in model.Graph.Members)
        {
            if (model.Links[node].Route >= 0 && model.Sites[model.Links[node].Next].IsStop) edges.Add((node, model.Links[node].Next));
        }
        return model.Total().Cost;
    }

    /// <summary>Takes out every order that is not committed.</summary>
    private bool ClearRoutes()
    {
        loose.Clear();
        foreach (var node in model.Graph.Members)
        {
            var isLoose = !model.Stops[node].IsCommitted;
            open[node] = isLoose && model.Sites[node].Partner < 0;
            if (isLoose && model.Lead(node) == node) loose.Add(node);
        }
        var possible = true;
        foreach (var index in model.RoutesInUse)
        {
            var nodes = model.Sequence(index).FindAll(node => model.Stops[node]?.IsCommitted == false);
            if (nodes.Count == 0) continue;
            if (nodes.Count == model.Routes[index].Count) tools.Editor.Remove(nodes[0], nodes[^1]);
            else nodes.ForEach(node => possible &= tools.Editor.Remove(node, node));
            possible &= tools.Editor.Reprice(index);
        }
        return possible;
    }

    private bool FillRoutes(ElitistColony colony)
    {
        var inserter = tools.Inserter;
        tools.Rng.Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(loose));
        foreach (var first in loose)
        {
            if (model.Links[first].Route >= 0) continue;
            var stop = model.Stops[first];
            if (!inserter.FindAnywhere(first, stop.IsOptional ? stop.Absence.Cost : double.PositiveInfinity, force: false)) continue;
            if (!inserter.Apply(first)) return false;
            open[first] = false;
            for (var last = first; Next(colony, last) is >= 0 and var next; last = next)
            {
                if (!inserter.Apply(next)) return false;
            }
        }
        return true;
    }

    /// <summary>Draws neighbours until one fits after <paramref name="last"/>.</summary>
    private int Next(ElitistColony colony, int last)
    {
        Span<int> refused = stackalloc int[model.Graph.Width];
        var (count, chosen) = (0, -1);
        while ((chosen = colony.Choose(last, open)) >= 0)
        {
            open[chosen] = false;
            if (tools.Inserter.FindAfter(chosen, last)) break;
            refused[count++] = chosen;
        }
        foreach (var node in refused[..count]) open[node] = true;
        return chosen;
    }

    /// <summary>One cold focused ant for each stop.</summary>
    private void Descend()
    {
        Territories.Share(model, [tools], tools.Rng);
        foreach (var node in model.Graph.Members) tools.Run(node, 0);
    }
}
