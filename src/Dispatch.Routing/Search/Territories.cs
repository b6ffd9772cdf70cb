using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// Shares the routes out among the threads, each a compact group. Threads then edit one solution at once with no lock,
/// since each writes only its own routes. The borders move each time, so every two neighbours meet sooner or later.
/// </summary>
internal static class Territories
{
    public static void Share(RouteModel model, ReadOnlySpan<FocusedAnt> ants, Rng rng)
    {
        var stops = model.Graph.Members;
        if (ants.Length == 1)
        {
            foreach (ref var route in model.Routes.AsSpan(0, model.RouteSlots))
                route.Owner = 0;
        }
        else
        {
            AssignRoutes(model, ants.Length, stops[rng.Next(stops.Length)], stops[rng.Next(stops.Length)], rng);
        }
        foreach (var ant in ants)
        {
            ant.Territory.Clear();
            ant.Waiting.Clear();
        }
        foreach (var node in stops)
        {
            var lead = model.Lead(node);
            var route = model.Links[lead].Route;
            var ant = ants[route >= 0 ? model.Routes[route].Owner : OwnerNear(model, lead)];
            ant.Territory.Add(node);
            if (route >= 0)
                continue;
            model.Links[node].Route = ~ant.Editor.Owner;
            if (node == lead && !model.Stops[node].IsOptional)
                ant.Waiting.Add(node);
        }
    }

    /// <summary>Ranks routes by how much nearer they lie to one stop than to another, which needs no coordinates.</summary>
    private static void AssignRoutes(RouteModel model, int threads, int pole, int otherPole, Rng rng)
    {
        var leaning = new double[model.RouteSlots];
        var placed = 0;
        foreach (var node in model.Graph.Members)
        {
            if (model.Links[node].Route is not (>= 0 and var route))
                continue;
            leaning[route] +=
                (model.Distance(node, pole) - model.Distance(node, otherPole)) / model.Routes[route].Count;
            placed++;
        }
        var ranked = Enumerable.Range(0, model.RouteSlots).ToArray();
        Array.Sort(leaning, ranked);
        var before = 0;
        foreach (var index in ranked)
        {
            ref var route = ref model.Routes[index];
            route.Owner =
                route.Count == 0
                    ? rng.Next(threads)
                    : Math.Min(threads - 1, (int)((before + route.Count / 2L) * threads / Math.Max(1, placed)));
            before += route.Count;
        }
    }

    private static int OwnerNear(RouteModel model, int node)
    {
        foreach (var edge in model.Graph.Row(node))
        {
            if (model.Links[edge.To].Route is >= 0 and var route)
                return model.Routes[route].Owner;
        }
        return 0;
    }
}
