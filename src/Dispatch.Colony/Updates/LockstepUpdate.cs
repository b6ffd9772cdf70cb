using Dispatch.Colony.Classic;

namespace Dispatch.Colony.Updates;

/// <summary>
/// Ant-density and ant-quantity: ants step together, and after each step all trails evaporate and each edge just used
/// gains Q, or Q/d. Only ratios matter to a choice, so in place of evaporating the whole table at every step, later
/// deposits are made larger.
/// </summary>
internal sealed class LockstepUpdate(double rho, double q, bool favoursShortEdges) : UpdateRule
{
    /// <summary>Beyond this boost, the table is evaporated after all.</summary>
    private const double LargestBoost = 100;

    /// <summary>Keeps Q/d finite.</summary>
    private const double ShortestEdge = 1e-9;

    /// <summary>The factor by which deposits are enlarged, for the evaporation that has been put off.</summary>
    private double boost = 1;

    public static LockstepUpdate Read(Parameters parameters, bool favoursShortEdges) =>
        new(
            parameters.Number("rho", fallback: 0.01, LeastRho, most: 0.9999),
            parameters.Number("Q", fallback: 1, least: 1e-6, most: 1e6),
            favoursShortEdges
        );

    /// <summary>Trails start at the mean that they keep when Q is 1.</summary>
    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        boost = 1;
        var usesPerStep = ants * trails.Density / Math.Max(1, trails.Size);
        var meanDeposit = favoursShortEdges ? trails.Size * first.Quality : 1;
        trails.Reset(usesPerStep / rho * meanDeposit);
    }

    /// <summary>One step of all the ants: the cell and length of each edge used.</summary>
    public void StepAll(TrailTable trails, ReadOnlySpan<(int Cell, double Length)> used)
    {
        boost /= 1 - rho;
        if (boost > LargestBoost)
            ApplyEvaporation(trails);

        foreach (var (cell, length) in used)
        {
            var deposit = favoursShortEdges ? q / Math.Max(length, ShortestEdge) : q;
            trails[cell] += (float)(boost * deposit);
        }
    }

    public override void Update(TrailTable trails, Iteration iteration) => ApplyEvaporation(trails);

    private void ApplyEvaporation(TrailTable trails)
    {
        trails.Scale(1 / boost);
        trails.Refresh();
        boost = 1;
    }
}
