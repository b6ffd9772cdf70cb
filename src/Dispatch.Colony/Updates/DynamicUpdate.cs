using Dispatch.Colony.Classic;

namespace Dispatch.Colony.Updates;

/// <summary>
/// Li and Gong's dynamic Ant Colony System. A trail evaporates at the rate 2ρ·τ/(τ + 1/L), so the stronger the faster.
/// The best tour gains c/L and the iteration's worst loses as much, down to τ0. α and β move evenly to their end
/// values.
/// </summary>
internal sealed class DynamicUpdate(double rho, double c, double? alphaEnd = null, double? betaEnd = null) : UpdateRule
{
    /// <summary>New exponents mean weighing the whole table again, so they change in steps.</summary>
    private const double ExponentSteps = 20;

    /// <summary>1/L of the best solution so far.</summary>
    private double quality;
    private double alphaStart;
    private double betaStart;

    /// <summary>The progress at which the exponents were last set.</summary>
    private double stage;

    public static DynamicUpdate Read(Parameters parameters) =>
        new(
            parameters.Number("rho", fallback: 0.1, LeastRho, most: 0.5),
            parameters.Number("c", fallback: 0.1, least: 0, most: 100),
            parameters.OptionalNumber("alphaEnd", 0, ColonySettings.LargestExponent, "alpha"),
            parameters.OptionalNumber("betaEnd", 0, ColonySettings.LargestExponent, "beta")
        );

    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        quality = first.Quality;
        alphaStart = trails.Alpha;
        betaStart = trails.Beta;
        stage = 0;
        trails.Reset(quality / Math.Max(1, trails.Size));
    }

    public override void Step(TrailTable trails, int cell, float strongestAhead) =>
        trails.Blend(cell, EvaporationRate(trails[cell]), trails.Initial);

    public override void Update(TrailTable trails, Iteration iteration)
    {
        quality = iteration.Best.Quality;
        if (iteration.Ranked is [.., var worst] && iteration.Best.IsBetterThan(worst))
        {
            foreach (var cell in trails.CellsOf(worst))
                trails[cell] = (float)Math.Max(trails.Initial, trails[cell] - c * quality);
        }

        foreach (var cell in trails.CellsOf(iteration.Best))
            trails[cell] = (float)((1 - EvaporationRate(trails[cell])) * trails[cell] + c * quality);

        if (alphaEnd is not null || betaEnd is not null)
            MoveExponents(trails, iteration.Progress);
    }

    private void MoveExponents(TrailTable trails, double progress)
    {
        var nextStage = Math.Round(progress * ExponentSteps) / ExponentSteps;
        if (nextStage == stage)
            return;

        stage = nextStage;
        trails.SetExponents(
            double.Lerp(alphaStart, alphaEnd ?? alphaStart, stage),
            double.Lerp(betaStart, betaEnd ?? betaStart, stage)
        );
    }

    private double EvaporationRate(float level) => 2 * rho * level / (level + quality);
}
