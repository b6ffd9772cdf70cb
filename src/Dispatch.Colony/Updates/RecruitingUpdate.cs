namespace Dispatch.Colony;

/// <summary>
/// Stamer's recruiting colony. Scouts and carriers take iterations in turn. The scouts' is that of the Ant Colony System;
/// after the carriers', trails change only if one of them beat the best so far.
/// </summary>
internal sealed class RecruitingUpdate(double rho, double xi, int leaders, int carriers) : AcsUpdate(rho, xi)
{
    public static RecruitingUpdate Read(Parameters parameters) =>
        new(
            ReadRho(parameters, 0.1),
            parameters.Number("xi", 0.1, 0, 1),
            parameters.Whole("leaders", 3, 1, 300),
            parameters.Whole("carriers", 10, 1, 300)
        );

    /// <summary>The scout's solution that this ant follows, or null if it is a scout itself.</summary>
    public Candidate? LeaderOf(AntColony colony, int ant) =>
        IsOfCarriers(colony.Iterations) && colony.Previous is [_, ..] scouts
            ? scouts[ant / carriers % scouts.Length]
            : null;

    public override int AntsIn(long iteration, int usual) => IsOfCarriers(iteration) ? leaders * carriers : usual;

    public override void Update(TrailTable trails, Iteration iteration)
    {
        if (!IsOfCarriers(iteration.Number) || iteration.HasNewBest)
            base.Update(trails, iteration);
    }

    private static bool IsOfCarriers(long iteration) => iteration % 2 == 1;
}
