using Dispatch.Colony;
using Dispatch.Colony.Classic;

namespace Dispatch.Scheduling.Assignment;

/// <summary>
/// The trail update of HAS-QAP, in which only the best so far deposits. A new best starts an intensification, which
/// lasts while some ant gains. After n/2 idle iterations comes a diversification.
/// </summary>
internal sealed class HasQapUpdate(double rho) : UpdateRule
{
    /// <summary>Trails start at 1/(Q·L).</summary>
    private const double Q = 100;

    private const double DefaultRho = 0.1;

    private int idleIterations;
    private double lastTotalCost;

    public bool IsIntensifying { get; private set; }

    public bool IsDiversifying { get; private set; }

    public static HasQapUpdate Read(Parameters parameters) => new(ReadRho(parameters, DefaultRho));

    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        idleIterations = 0;
        lastTotalCost = double.MaxValue;
        IsIntensifying = true;
        trails.Reset(first.Quality / Q);
    }

    public override void Update(TrailTable trails, Iteration iteration)
    {
        var totalCost = iteration.Ranked.Sum(solution => solution.Cost);
        IsIntensifying = iteration.HasNewBest || (IsIntensifying && totalCost < lastTotalCost);
        lastTotalCost = totalCost;

        idleIterations = iteration.HasNewBest ? 0 : idleIterations + 1;
        IsDiversifying = idleIterations > trails.Size / 2;
        if (IsDiversifying)
        {
            Start(trails, iteration.Best, iteration.Ranked.Length);
            return;
        }

        trails.Evaporate(rho);
        trails.Deposit(iteration.Best, rho * iteration.Best.Quality);
    }
}
