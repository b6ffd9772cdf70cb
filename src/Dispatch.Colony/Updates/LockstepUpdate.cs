namespace Dispatch.Colony;

/// <summary>
/// Ant-density and ant-quantity: ants step together, and after each step all trails evaporate and each edge just used gains Q, or Q/d.
/// Only ratios matter to a choice, so in place of evaporating the whole table at every step, later deposits are made larger.
/// </summary>
internal sealed class LockstepUpdate(double rho, double q, bool favoursShortEdges) : UpdateRule
{
    private const double LargestBoost = 100;
    private double boost = 1;

    public static LockstepUpdate Read(Parameters parameters, bool favoursShortEdges) =>
        new(parameters.Number("rho", 0.01, 0.0001, 0.9999), parameters.Number("Q", 1, 1e-6, 1e6), favoursShortEdges);

    /// <summary>Trails start at the mean that they keep when Q is 1.</summary>
    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        boost = 1;
        trails.Reset(
            ants
                * trails.Density
                / Math.Max(1, trails.Size)
                / rho
                * (favoursShortEdges ? trails.Size * first.Quality : 1)
        );
    }

    /// <summary>One step of all the ants: the cell and length of each edge used.</summary>
    public void Tick(TrailTable trails, ReadOnlySpan<(int Cell, double Length)> used)
    {
        if ((boost /= 1 - rho) > LargestBoost)
            Settle(trails);
        foreach (var (cell, length) in used)
            trails[cell] += (float)(boost * (favoursShortEdges ? q / Math.Max(length, 1e-9) : q));
    }

    public override void Update(TrailTable trails, Iteration iteration) => Settle(trails);

    private void Settle(TrailTable trails)
    {
        trails.Scale(1 / boost);
        trails.Refresh();
        boost = 1;
    }
}
