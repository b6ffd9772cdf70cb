using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;

namespace Dispatch.Routing.Classic;

/// <summary>
/// The classic colonies for tours, each a choice rule and an update rule with the defaults of its authors. Parameters
/// are listed in the order in which they are read.
/// </summary>
internal static class TourAlgorithms
{
    // β in Ant System and its first variants, and in the colonies that came after.
    private const double AntSystemBeta = 5;
    private const double LaterBeta = 2;

    private const double AntSystemRho = 0.5;
    private const int FewAnts = 10;
    private const int MostCandidates = 256;

    // A tour that changes gets slow evaporation. With the static defaults, trails would be overwritten within two
    // iterations, and there would be nothing to adapt.
    private const double LiveRho = 0.05;
    private const int LiveElitists = 10;

    private const double MaxMinRhoWithLocalSearch = 0.2;
    private const double MaxMinRhoWithoutLocalSearch = 0.02;

    /// <summary>A greedy choice needs τmax and τmin closer together, or ants would never leave the best tour.</summary>
    private const double GreedyMaxMinRatio = 5;

    /// <summary>
    /// Carriers settle on a good tour early, and ten scouts are too few to lead the colony away from it again.
    /// </summary>
    private const int RecruitingScouts = 20;

    /// <summary>Keeps Ant-Q's initial level finite when all edges cost nothing.</summary>
    private const double LeastTourLength = 1e-9;

    /// <summary>The values of the parameter <c>start</c>.</summary>
    private enum StartCities
    {
        Spread,
        One,
    }

    /// <summary>The values of Ant-Q's parameter <c>rule</c>.</summary>
    private enum AntQRule
    {
        PseudoRandomProportional,
        PseudoRandom,
        RandomProportional,
    }

    public static ClassicDesign AntCycle(Parameters parameters) =>
        AntSystem(parameters, AntSystemUpdate.Read(parameters, AntSystemRho));

    public static ClassicDesign AntDensity(Parameters parameters) =>
        AntSystem(parameters, LockstepUpdate.Read(parameters, favoursShortEdges: false));

    public static ClassicDesign AntQuantity(Parameters parameters) =>
        AntSystem(parameters, LockstepUpdate.Read(parameters, favoursShortEdges: true));

    public static ClassicDesign Elitist(Parameters parameters, bool isLive) =>
        isLive
            ? AntSystem(parameters, AntSystemUpdate.ReadElitist(parameters, LiveRho, LiveElitists), FewAnts)
            : AntSystem(parameters, AntSystemUpdate.ReadElitist(parameters, AntSystemRho));

    public static ClassicDesign Rank(Parameters parameters) =>
        AntSystem(parameters, RankUpdate.Read(parameters, rho: 0.1));

    public static ClassicDesign MaxMin(Parameters parameters)
    {
        var usesLocalSearch = parameters.Switch("localSearch", true);
        var q0 = parameters.Number("q0", fallback: 0, least: 0, most: 1);
        var rho = usesLocalSearch ? MaxMinRhoWithLocalSearch : MaxMinRhoWithoutLocalSearch;
        var update = MaxMinUpdate.Read(parameters, rho, ratio: q0 > 0 ? GreedyMaxMinRatio : null);

        var colony = new ColonySettings(update)
        {
            Beta = LaterBeta,
            Ants = usesLocalSearch ? FewAnts : null,
            Choice = ChoiceRule.PseudoRandomProportional(q0),
        };
        return Design(parameters, colony);
    }

    public static ClassicDesign AntQ(Parameters parameters)
    {
        var rho = ClassicParameters.Rho(parameters);
        var update = new AcsUpdate(rho, xi: rho, parameters.Choice("best", Depositor.Iteration))
        {
            Target = LocalTarget.AntQ,
            Gamma = ClassicParameters.Gamma(parameters),
            Reward = parameters.Number("W", fallback: 10, least: 1e-6, most: 1e6),
            InitialLevel = (trails, _) => 1 / Math.Max(LeastTourLength, trails.Size * ((TourTrails)trails).MeanEdge()),
        };

        var q0 = ClassicParameters.Q0(parameters);
        var choice = parameters.Choice("rule", AntQRule.PseudoRandomProportional) switch
        {
            AntQRule.PseudoRandom => ChoiceRule.PseudoRandom(q0),
            AntQRule.RandomProportional => ChoiceRule.RandomProportional,
            _ => ChoiceRule.PseudoRandomProportional(q0),
        };
        return Design(parameters, new ColonySettings(update) { Beta = LaterBeta, Choice = choice });
    }

    public static ClassicDesign Acs(Parameters parameters)
    {
        var rho = ClassicParameters.Rho(parameters);
        var xi = parameters.Number("xi", fallback: 0.1, least: 0, most: 1);
        var update = new AcsUpdate(rho, xi, parameters.Choice("best", Depositor.Global))
        {
            Target = parameters.Choice("local", LocalTarget.Initial),
            Gamma = ClassicParameters.Gamma(parameters),
        };
        return AntColonySystem(parameters, update);
    }

    public static ClassicDesign DynamicAcs(Parameters parameters) =>
        AntColonySystem(parameters, DynamicUpdate.Read(parameters));

    public static ClassicDesign Recruiting(Parameters parameters) =>
        AntColonySystem(parameters, RecruitingUpdate.Read(parameters), RecruitingScouts) with
        {
            FollowChance = parameters.Number("q1", fallback: 0.9, least: 0, most: 1),
            CarrierChoice = new ChoiceRule(ClassicParameters.Q0(parameters), ClassicParameters.R0(parameters)),
        };

    /// <summary>Ants choose in proportion to weight.</summary>
    private static ClassicDesign AntSystem(Parameters parameters, UpdateRule update, int? ants = null) =>
        Design(parameters, new ColonySettings(update) { Beta = AntSystemBeta, Ants = ants });

    /// <summary>A few ants, which mostly take the heaviest step.</summary>
    private static ClassicDesign AntColonySystem(Parameters parameters, UpdateRule update, int ants = FewAnts)
    {
        var choice = ChoiceRule.PseudoRandomProportional(ClassicParameters.Q0(parameters));
        var colony = new ColonySettings(update)
        {
            Beta = LaterBeta,
            Ants = ants,
            Choice = choice,
        };
        return Design(parameters, colony);
    }

    private static ClassicDesign Design(Parameters parameters, ColonySettings defaults) =>
        new(defaults.With(parameters))
        {
            Candidates = parameters.Integer("candidates", ClassicDesign.UsualCandidates, 1, MostCandidates),
            StartsInOneCity = parameters.Choice("start", StartCities.Spread) == StartCities.One,
        };
}
