namespace Dispatch.Colony;

internal enum Forgetting
{
    Auto,
    None,
    Restart,
    Eta,
    Tau,
}

/// <summary>
/// Adapts trails to a change, after Guntsch, Middendorf and Schmeck. Each element gets a reset value γ
/// from 0 to 1, and each trail moves towards the neutral level by the mean γ of its two ends.
/// </summary>
internal sealed record Adaptation(Forgetting Strategy, double LambdaRestart, double LambdaEta, double LambdaTau)
{
    /// <summary>Beyond this share of changed elements, nearly everything is near a change.</summary>
    private const double LargeChange = 0.25;
    private const double FaintestTie = 0.01;
    private const int SampledPairs = 1024;

    public static Adaptation Read(Forgetting strategy, Parameters parameters, bool isClassic)
    {
        var lambdaEta = isClassic ? 0.5 : 0.2;
        var lambdaTau = 1.0;
        var lambda = parameters.Optional("lambda", 0, 1000, "that of the strategy");
        return new Adaptation(
            strategy,
            parameters.Optional("lambdaR", 0, 1, "1")
                ?? (strategy == Forgetting.Restart && lambda is { } share ? Math.Min(1, share) : 1),
            parameters.Optional("lambdaE", 0, 1000, $"{lambdaEta}") ?? lambda ?? lambdaEta,
            parameters.Optional("lambdaT", 0, 1000, $"{lambdaTau}") ?? lambda ?? lambdaTau
        );
    }

    /// <summary>Forgets around <paramref name="changed"/>. An element that is about to go must still be in the graph.</summary>
    public void Apply(TrailGraph graph, IReadOnlyCollection<int> changed)
    {
        if (changed.Count == 0 || Strategy == Forgetting.None)
            return;
        var gamma = ResetValues(graph, changed);
        foreach (var element in graph.Members)
        {
            foreach (ref var edge in graph.Row(element))
                edge.Trail += (gamma[element] + gamma[edge.To]) / 2 * (TrailGraph.Neutral - edge.Trail);
        }
    }

    public float[] ResetValues(TrailGraph graph, IReadOnlyCollection<int> changed)
    {
        var gamma = new float[graph.Slots];
        var members = graph.Members.Length;
        if (changed.Count == 0 || Strategy == Forgetting.None)
            return gamma;
        if (
            Strategy == Forgetting.Restart
            || changed.Count == members
            || (Strategy == Forgetting.Auto && changed.Count > LargeChange * members)
        )
            Array.Fill(gamma, changed.Count == members ? 1 : (float)LambdaRestart);
        else if (Strategy == Forgetting.Tau)
            ResetByTies(graph, changed, gamma);
        else
            ResetByNearness(graph, changed, gamma);
        return gamma;
    }

    private void ResetByNearness(TrailGraph graph, IReadOnlyCollection<int> changed, float[] gamma)
    {
        var meanVisibility = MeanVisibility(graph);
        foreach (var source in changed)
        {
            foreach (var element in graph.Members)
            {
                var distance = element == source ? 0 : graph.Space.Distance(element, source);
                var reset = distance == 0 ? 1 : 1 - meanVisibility * distance / LambdaEta;
                if (reset > gamma[element])
                    gamma[element] = (float)reset;
            }
        }
    }

    /// <summary>Dijkstra for the largest product of τ/τmax along a path from a changed element.</summary>
    private void ResetByTies(TrailGraph graph, IReadOnlyCollection<int> changed, float[] gamma)
    {
        var strongest = TrailGraph.Neutral;
        foreach (var element in graph.Members)
        {
            foreach (var edge in graph.Row(element))
                strongest = Math.Max(strongest, edge.Trail);
        }
        var tie = new float[gamma.Length];
        var queue = new PriorityQueue<int, float>();
        foreach (var source in changed)
            queue.Enqueue(source, -(tie[source] = 1));
        while (queue.TryDequeue(out var element, out var negatedTie))
        {
            if (-negatedTie < tie[element])
                continue;
            gamma[element] = (float)Math.Min(1, LambdaTau * tie[element]);
            foreach (var edge in graph.Row(element))
            {
                var further = tie[element] * edge.Trail / strongest;
                if (further > tie[edge.To] && further * LambdaTau >= FaintestTie)
                    queue.Enqueue(edge.To, -(tie[edge.To] = further));
            }
        }
    }

    /// <summary>Over all pairs in a small problem, and over a fixed sample in a large one.</summary>
    private static double MeanVisibility(TrailGraph graph)
    {
        var members = graph.Members;
        var allPairs = (long)members.Length * members.Length;
        var rng = new Rng(members.Length);
        double sum = 0;
        double count = 0;
        for (var pair = 0; pair < Math.Min(allPairs, SampledPairs); pair++)
        {
            var (a, b) =
                allPairs <= SampledPairs
                    ? Math.DivRem(pair, members.Length)
                    : (rng.Next(members.Length), rng.Next(members.Length));
            var distance = a == b ? 0 : graph.Space.Distance(members[a], members[b]);
            if (distance > 0)
            {
                sum = sum + 1 / distance;
                count = count + 1;
            }
        }
        return count > 0 ? sum / count : 0;
    }
}
