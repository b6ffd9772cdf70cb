using System.Runtime.CompilerServices;

namespace Dispatch.Colony;

/// <summary>Builds whole solutions for a classic colony.</summary>
internal interface IClassicAnt
{
    /// <summary>Builds one solution, keeps it if it is the best so far, and lists its edges. Returns its cost, or infinity if it failed.</summary>
    double Build(ElitistColony colony, List<(int From, int To)> edges);

    /// <summary>Lists the edges of the best solution so far, and returns its cost.</summary>
    double Best(List<(int From, int To)> edges);
}

internal sealed record ElitistSettings(double Alpha, double Beta, double Rho, int? Ants, int? Elitists, bool LocalSearch, bool Trails)
{
    /// <summary>
    /// A problem that changes gets few ants and slow evaporation.
    /// With the static defaults, trails would be overwritten within two iterations, and there would be nothing to adapt.
    /// </summary>
    public static ElitistSettings Read(Parameters parameters, bool isLive) => new(
        parameters.Number("alpha", 1, 0, 10),
        parameters.Number("beta", 5, 0, 10),
        parameters.Number("rho", isLive ? 0.05 : 0.5, 0.0001, 1),
        parameters.Count("ants", 1, 100_000) ?? (isLive ? 10 : null),
        parameters.Count("elitists", 0, 100_000) ?? (isLive ? 10 : null),
        parameters.Switch("localSearch", true),
        parameters.Switch("trails", true));
}

/// <summary>The elitist Ant System: every ant deposits Q/L on its edges, and the best solution so far deposits e·Q/L more.</summary>
internal sealed class ElitistColony(TrailGraph graph, ElitistSettings settings, Rng rng)
{
    /// <summary>One ant for each element is the textbook's advice, but a large problem would then never finish an iteration.</summary>
    private const int MostAntsByDefault = 30, ElitistsByDefault = 8;
    private readonly List<(int From, int To)> edges = [];
    private readonly List<(int From, int To, double Cost)> deposits = [];
    private double[] weights = [];
    private int antsThisIteration;

    /// <summary>Drops a half-done iteration, whose edges may name elements that have gone.</summary>
    public void Reset()
    {
        deposits.Clear();
        antsThisIteration = 0;
        weights = [];
    }

    public void Run(IClassicAnt ant, Budget budget)
    {
        var ants = settings.Ants ?? Math.Clamp(graph.Members.Length, 1, MostAntsByDefault);
        if (weights.Length == 0) CacheWeights();
        while (budget.AllowsMore)
        {
            edges.Clear();
            var cost = ant.Build(this, edges);
            foreach (var (from, to) in edges) deposits.Add((from, to, cost));
            budget.Spend(1);
            if (++antsThisIteration < ants) continue;
            edges.Clear();
            var bestCost = ant.Best(edges);
            if (settings.Trails) Update(graph, deposits, edges, bestCost, ants, settings.Elitists ?? Math.Min(ElitistsByDefault, ants), settings.Rho);
            CacheWeights();
            deposits.Clear();
            antsThisIteration = 0;
        }
    }

    /// <summary>Q is chosen so that a row's mean stays at the neutral level, which is what restart, eta and tau return to.</summary>
    public static void Update(TrailGraph graph, List<(int From, int To, double Cost)> deposits, List<(int From, int To)> best, double bestCost, int ants, int elitists, double rho)
    {
        foreach (var element in graph.Members) TrailUpdate.Evaporate(graph.Row(element), (float)rho);
        var bestDeposit = rho * Math.Min(graph.Width, graph.Members.Length - 1) / (2.0 * (ants + elitists));
        foreach (var (from, to, cost) in deposits) Lay(from, to, cost > 0 && double.IsFinite(bestCost) ? bestDeposit * bestCost / cost : bestDeposit);
        foreach (var (from, to) in best) Lay(from, to, elitists * bestDeposit);

        void Lay(int from, int to, double amount)
        {
            TrailUpdate.Deposit(graph.Row(from), to, (float)amount);
            TrailUpdate.Deposit(graph.Row(to), from, (float)amount);
        }
    }

    /// <summary>The random-proportional rule among the neighbours of <paramref name="from"/> that are open, or -1 if none is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Choose(int from, ReadOnlySpan<bool> open)
    {
        var row = graph.Row(from);
        var weight = weights.AsSpan(from * graph.Width, row.Length);
        double sum = 0;
        for (var at = 0; at < row.Length; at++) sum += open[row[at].To] ? weight[at] : 0;
        var left = sum * rng.NextDouble();
        var chosen = -1;
        for (var at = 0; at < row.Length && left >= 0; at++)
        {
            if (open[row[at].To]) (chosen, left) = (row[at].To, left - weight[at]);
        }
        return chosen;
    }

    private void CacheWeights()
    {
        if (weights.Length == 0) weights = new double[graph.Slots * graph.Width];
        var unit = graph.MeanDistance(1);
        foreach (var element in graph.Members)
        {
            var row = graph.Row(element);
            for (var at = 0; at < row.Length; at++)
            {
                // Two elements at one place are very visible to each other, not infinitely so.
                var visibility = 1 / Math.Max(row[at].Remoteness / unit, 1e-3);
                weights[element * graph.Width + at] = Math.Pow(row[at].Trail, settings.Alpha) * Math.Pow(visibility, settings.Beta);
            }
        }
    }
}
