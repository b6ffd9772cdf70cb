namespace Dispatch.Colony;

/// <summary>MAX-MIN Ant System: one solution adds 1/L, and trails stay between τmax = 1/(ρ·L) and a τmin.</summary>
/// <param name="rho">Evaporation.</param>
/// <param name="depositor">Whose trails are reinforced.</param>
/// <param name="p">The chance that an ant of a converged colony builds the best solution, from which τmin follows.</param>
/// <param name="ratio">Sets τmin to τmax over this, in place of <paramref name="p"/>.</param>
internal sealed class MaxMinUpdate(double rho, Depositor depositor, double p = 0.05, double? ratio = null) : UpdateRule
{
    public static MaxMinUpdate Read(
        Parameters parameters,
        double rho,
        Depositor depositor = Depositor.Mixed,
        double? ratio = null
    ) =>
        new(
            ReadRho(parameters, rho),
            parameters.Choice("best", depositor),
            parameters.Number("p", 0.05, 1e-9, 1),
            parameters.Optional("c", 1, 1e9, ratio?.ToString() ?? "follows from p") ?? ratio
        );

    public override void Start(TrailTable trails, Candidate first, int ants) => trails.Reset(first.Quality / rho);

    public override void Update(TrailTable trails, Iteration iteration)
    {
        var solution = iteration.Pick(depositor);
        var most = iteration.Best.Quality / rho;
        var root = Math.Pow(p, 1.0 / trails.Size);
        trails.Evaporate(rho);
        trails.Deposit(solution, solution.Quality);
        trails.Clamp(
            most / ratio ?? most * Math.Min(1, (1 - root) / (Math.Max(0.5, trails.Size / 2.0 - 1) * root)),
            most
        );
    }
}
