using Dispatch.Colony;
using Dispatch.Formats;

namespace Dispatch.Solving;

/// <summary>Looks at each colony after each of its iterations. It keeps the best, the convergence and the alternatives, and tells the outside.</summary>
internal sealed class SolveWatch(
    ISearch lead,
    SolveOptions options,
    Func<(double Seconds, long Ants, double Share)> readClock,
    Func<Candidate, Result> check
)
{
    private const double SecondsBetweenReports = 0.25;
    private const double SecondsBetweenExchanges = 0.5;

    /// <summary>Points of the convergence lie at least this factor apart in time, so even a long run has a few hundred.</summary>
    private const double Spacing = 1.02;
    private readonly Lock gate = new();
    private readonly List<ConvergencePoint> curve = [];
    private readonly Alternatives? pool =
        options.Alternatives > 0 ? new Alternatives(lead.Traits, options.Alternatives) : null;
    private readonly Envoy? envoy = options.Exchange is { } exchange ? new Envoy(lead, exchange) : null;
    private Candidate? best;
    private double nextReport;
    private double nextExchange;

    /// <summary>The best that colonies in other processes have found.</summary>
    public Candidate? Visitor { get; private set; }

    public ConvergencePoint[] Convergence => [.. curve];

    public void Observe(ISearch colony)
    {
        var own = colony.Best;
        var latest = pool is null ? null : colony.Latest;
        lock (gate)
        {
            var (seconds, ants, share) = readClock();
            if (best is null || own.IsBetterThan(best))
                Record(own, seconds);
            if (
                latest is not null
                && latest.Shortfall.Item1 <= best!.Shortfall.Item1
                && latest.Shortfall.Item2 <= best.Shortfall.Item2
            )
                pool!.Offer(latest);
            if (envoy is not null && seconds >= nextExchange)
            {
                Visitor = envoy.Trade(best!) ?? Visitor;
                nextExchange = seconds + SecondsBetweenExchanges;
            }
            if (options.OnProgress is null || seconds < nextReport)
                return;
            var shown = best!;
            var points = Convergence;
            nextReport = seconds + SecondsBetweenReports;
            options.OnProgress(
                new SolveProgress(seconds, ants, shown.Cost, share, () => check(shown) with { Convergence = points })
            );
        }
    }

    /// <summary>The best of all, after a last trade with other processes.</summary>
    public Candidate Finish()
    {
        if ((envoy?.Trade(best!) ?? Visitor) is { } visitor && visitor.IsBetterThan(best!))
            best = visitor;
        curve.Add(new ConvergencePoint(Math.Round(readClock().Seconds, 4), best!.Cost));
        return best;
    }

    public IEnumerable<(Candidate Solution, double Difference)> AlternativesTo(Candidate solution) =>
        pool?.To(solution) ?? [];

    private void Record(Candidate better, double seconds)
    {
        if (curve is [.., var before, _] && seconds < before.Seconds * Spacing)
            curve.RemoveAt(curve.Count - 1);
        curve.Add(new ConvergencePoint(Math.Round(seconds, 4), better.Cost));
        pool?.Offer(better);
        best = better;
    }
}
