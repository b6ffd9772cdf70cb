using Dispatch.Colony;
using Dispatch.Colony.Searching;
using Dispatch.Formats.Results;
using Dispatch.Solving.Configuration;

namespace Dispatch.Solving.Running;

/// <summary>What a solve has spent so far, and the share of its budget that this is.</summary>
internal readonly record struct Spending(double Seconds, long Ants, double Share);

/// <summary>
/// Looks at each colony after each of its iterations. It keeps the best, the convergence and the alternatives, reports
/// progress, and trades solutions with other processes.
/// </summary>
internal sealed class SolveMonitor(
    ISearch lead,
    SolveOptions options,
    Func<Spending> readSpending,
    Func<Candidate, Result> check
)
{
    private const double SecondsBetweenReports = 0.25;
    private const double SecondsBetweenExchanges = 0.5;

    /// <summary>
    /// Points of the convergence lie at least this factor apart in time, so even a long run has a few hundred.
    /// </summary>
    private const double PointSpacing = 1.02;

    private readonly Lock gate = new();
    private readonly List<ConvergencePoint> convergence = [];
    private readonly Alternatives? alternatives =
        options.Alternatives > 0 ? new Alternatives(lead.Decisions, options.Alternatives) : null;
    private readonly SolutionExchange? exchange = options.Exchange is null
        ? null
        : new SolutionExchange(lead, options.Exchange);

    /// <summary>Null until the first colony has been observed.</summary>
    private Candidate? best;

    private double nextReport;
    private double nextExchange;

    /// <summary>The best that colonies in other processes have found.</summary>
    public Candidate? RemoteBest { get; private set; }

    public ConvergencePoint[] Convergence => [.. convergence];

    /// <summary>Each colony calls this on its own thread.</summary>
    public void Observe(ISearch colony)
    {
        var colonyBest = colony.Best;
        var latest = alternatives is null ? null : colony.IterationBest;
        lock (gate)
        {
            var spending = readSpending();
            if (best is null || colonyBest.IsBetterThan(best))
                RecordBest(colonyBest, spending.Seconds);
            if (latest is not null && ServesAsMuchAs(latest, best!))
                alternatives!.Offer(latest);
            ExchangeIfDue(spending.Seconds);
            ReportIfDue(spending);
        }
    }

    /// <summary>The best of all, after a last trade with other processes.</summary>
    public Candidate Finish()
    {
        var remote = exchange?.Trade(best!) ?? RemoteBest;
        if (remote is not null && remote.IsBetterThan(best!))
            best = remote;
        AddPoint(readSpending().Seconds, best!);
        return best!;
    }

    public IEnumerable<(Candidate Solution, double Difference)> AlternativesTo(Candidate solution) =>
        alternatives?.To(solution) ?? [];

    /// <summary>
    /// An alternative may cost more and use more vehicles, but not break more commitments or leave out more orders.
    /// </summary>
    private static bool ServesAsMuchAs(Candidate solution, Candidate other) =>
        solution.Shortfall.Item1 <= other.Shortfall.Item1 && solution.Shortfall.Item2 <= other.Shortfall.Item2;

    private void RecordBest(Candidate better, double seconds)
    {
        if (convergence is [.., var beforeLast, _] && seconds < beforeLast.Seconds * PointSpacing)
            convergence.RemoveAt(convergence.Count - 1);
        AddPoint(seconds, better);
        alternatives?.Offer(better);
        best = better;
    }

    private void AddPoint(double seconds, Candidate solution) =>
        convergence.Add(new ConvergencePoint(Math.Round(seconds, digits: 4), solution.Cost));

    private void ExchangeIfDue(double seconds)
    {
        if (exchange is null || seconds < nextExchange)
            return;
        RemoteBest = exchange.Trade(best!) ?? RemoteBest;
        nextExchange = seconds + SecondsBetweenExchanges;
    }

    private void ReportIfDue(Spending spending)
    {
        if (options.OnProgress is null || spending.Seconds < nextReport)
            return;
        nextReport = spending.Seconds + SecondsBetweenReports;

        // The listener may ask for the result later, when the fields have moved on.
        var solution = best!;
        var points = Convergence;
        options.OnProgress(new SolveProgress(spending.Seconds, spending.Ants, solution.Cost, spending.Share, Check));

        Result Check() => check(solution) with { Convergence = points };
    }
}
