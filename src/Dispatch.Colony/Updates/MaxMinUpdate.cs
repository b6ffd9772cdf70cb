using Dispatch.Colony.Classic;

namespace Dispatch.Colony.Updates;

/// <summary>MAX-MIN Ant System: one solution adds 1/L, and trails stay between τmax = 1/(ρ·L) and a τmin.</summary>
/// <param name="rho">Evaporation.</param>
/// <param name="depositor">Whose trails are reinforced.</param>
/// <param name="p">
/// The chance that an ant of a converged colony builds the best solution, from which τmin follows.
/// </param>
/// <param name="ratio">Sets τmin to τmax over this, in place of <paramref name="p"/>.</param>
internal sealed class MaxMinUpdate(
    double rho,
    Depositor depositor,
    double p = MaxMinUpdate.DefaultP,
    double? ratio = null
) : UpdateRule
{
    private const double DefaultP = 0.05;

    public static MaxMinUpdate Read(
        Parameters parameters,
        double rho,
        Depositor depositor = Depositor.Mixed,
        double? ratio = null
    ) =>
        new(
            ReadRho(parameters, rho),
            parameters.Choice("best", depositor),
            parameters.Number("p", DefaultP, least: 1e-9, most: 1),
            parameters.OptionalNumber("c", least: 1, most: 1e9, ratio?.ToString() ?? "follows from p") ?? ratio
        );

    public override void Start(TrailTable trails, Candidate first, int ants) => trails.Reset(first.Quality / rho);

    public override void Update(TrailTable trails, Iteration iteration)
    {
        var solution = iteration.Pick(depositor);
        trails.Evaporate(rho);
        trails.Deposit(solution, solution.Quality);

        var tauMax = iteration.Best.Quality / rho;
        trails.Clamp(TauMin(tauMax, trails.Size), tauMax);
    }

    private double TauMin(double tauMax, int decisions)
    {
        if (ratio is { } given)
            return tauMax / given;

        // To build the best solution with chance p, an ant must get each decision right with chance p^(1/n). On average
        // it has n/2 options.
        var chanceOfEach = Math.Pow(p, 1.0 / decisions);
        var wrongOptions = Math.Max(0.5, decisions / 2.0 - 1);
        return tauMax * Math.Min(1, (1 - chanceOfEach) / (wrongOptions * chanceOfEach));
    }
}
