using Dispatch.Colony.Classic;

namespace Dispatch.Colony.Updates;

/// <summary>Rank-based Ant System: the ant of rank r adds (w − r)/L, and the best solution so far adds w/L.</summary>
internal sealed class RankUpdate(double rho, int w) : UpdateRule
{
    public static RankUpdate Read(Parameters parameters, double rho) =>
        new(ReadRho(parameters, rho), parameters.Integer("w", fallback: 6, least: 1, most: 10_000));

    /// <summary>
    /// Trails start at the level of an edge that every ranked ant always uses, so that early luck counts for little.
    /// </summary>
    public override void Start(TrailTable trails, Candidate first, int ants) =>
        trails.Reset(w * (w + 1) / 2.0 * first.Quality / rho);

    public override void Update(TrailTable trails, Iteration iteration)
    {
        trails.Evaporate(rho);
        for (var rank = 1; rank < w && rank <= iteration.Ranked.Length; rank++)
        {
            var solution = iteration.Ranked[rank - 1];
            trails.Deposit(solution, (w - rank) * solution.Quality);
        }
        trails.Deposit(iteration.Best, w * iteration.Best.Quality);
    }
}
