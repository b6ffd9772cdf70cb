using Dispatch.Colony.Classic;

namespace Dispatch.Colony.Updates;

/// <summary>
/// Stamer's recruiting colony. Scouts and carriers take iterations in turn. The scouts' is that of the Ant Colony
/// System; after the carriers', trails change only if one of them beat the best so far.
/// </summary>
internal sealed class RecruitingUpdate(double rho, double xi, int leaders, int carriers) : AcsUpdate(rho, xi)
{
    public static RecruitingUpdate Read(Parameters parameters) =>
        new(
            ReadRho(parameters, fallback: 0.1),
            parameters.Number("xi", fallback: 0.1, least: 0, most: 1),
            parameters.Integer("leaders", fallback: 3, least: 1, most: 300),
            parameters.Integer("carriers", fallback: 10, least: 1, most: 300)
        );

    /// <summary>The scout's solution that this ant follows, or null if it is a scout itself.</summary>
    public Candidate? LeaderOf(AntColony colony, int ant)
    {
        var scouts = colony.LastIteration;
        return IsCarriersTurn(colony.Iterations) && scouts.Length > 0 ? scouts[ant / carriers % scouts.Length] : null;
    }

    public override int AntsIn(long iteration, int usual) => IsCarriersTurn(iteration) ? leaders * carriers : usual;

    public override void Update(TrailTable trails, Iteration iteration)
    {
        if (!IsCarriersTurn(iteration.Number) || iteration.HasNewBest)
            base.Update(trails, iteration);
    }

    private static bool IsCarriersTurn(long iteration) => iteration % 2 == 1;
}
