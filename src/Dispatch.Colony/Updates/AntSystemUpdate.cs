using Dispatch.Colony.Classic;

namespace Dispatch.Colony.Updates;

/// <summary>
/// Ant System: all trails evaporate, every ant adds Q/L, and the best solution so far adds as much for each elitist.
/// </summary>
internal sealed class AntSystemUpdate(double rho, int? elitists = 0, double q = 1) : UpdateRule
{
    /// <summary>
    /// The best number on the Oliver30 instance. Null elitists means this many, and no more than there are ants.
    /// </summary>
    public const int UsualElitists = 8;

    private int chosenElitists;

    public static AntSystemUpdate Read(Parameters parameters, double rho) => new(ReadRho(parameters, rho));

    public static AntSystemUpdate ReadElitist(Parameters parameters, double rho, int? elitists = null)
    {
        var chosenRho = ReadRho(parameters, rho);
        var fallback = elitists?.ToString() ?? $"{UsualElitists}, at most ants";
        var given = parameters.OptionalInteger("elitists", 0, ColonySettings.MostAnts, fallback);
        return new AntSystemUpdate(chosenRho, given ?? elitists);
    }

    /// <summary>
    /// Trails start at the mean that they keep when Q is 1, so that forgetting leads back to a level that favours
    /// nothing.
    /// </summary>
    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        chosenElitists = elitists ?? Math.Min(UsualElitists, ants);
        trails.Reset((ants + chosenElitists) * first.Quality / rho * trails.Density);
    }

    public override void Update(TrailTable trails, Iteration iteration)
    {
        trails.Evaporate(rho);
        foreach (var solution in iteration.Ranked)
            trails.Deposit(solution, q * solution.Quality);
        if (chosenElitists > 0)
            trails.Deposit(iteration.Best, chosenElitists * q * iteration.Best.Quality);
    }
}
