using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>The classic colonies for tours, each a choice rule and an update rule with the defaults of its authors.</summary>
internal static class TourAlgorithms
{
    private enum StartCities
    {
        Spread,
        One,
    }

    private enum Rule
    {
        PseudoRandomProportional,
        PseudoRandom,
        RandomProportional,
    }

    public static ClassicDesign AntCycle(Parameters parameters) =>
        Design(parameters, new(AntSystemUpdate.Read(parameters, 0.5)) { Beta = 5 });

    public static ClassicDesign AntDensity(Parameters parameters) =>
        Design(parameters, new(LockstepUpdate.Read(parameters, favoursShortEdges: false)) { Beta = 5 });

    public static ClassicDesign AntQuantity(Parameters parameters) =>
        Design(parameters, new(LockstepUpdate.Read(parameters, favoursShortEdges: true)) { Beta = 5 });

    /// <summary>
    /// A problem that changes gets few ants and slow evaporation.
    /// With the static defaults, trails would be overwritten within two iterations, and there would be nothing to adapt.
    /// </summary>
    public static ClassicDesign Elitist(Parameters parameters, bool isLive) =>
        Design(
            parameters,
            new(AntSystemUpdate.ReadElitist(parameters, isLive ? 0.05 : 0.5, isLive ? 10 : null))
            {
                Beta = 5,
                Ants = isLive ? 10 : null,
            }
        );

    public static ClassicDesign Rank(Parameters parameters) =>
        Design(parameters, new(RankUpdate.Read(parameters, 0.1)) { Beta = 5 });

    /// <summary>A greedy choice needs the bounds closer together, or ants would never leave the best tour.</summary>
    public static ClassicDesign MaxMin(Parameters parameters)
    {
        var searches = parameters.Switch("localSearch", true);
        var q0 = parameters.Number("q0", 0, 0, 1);
        var update = MaxMinUpdate.Read(parameters, searches ? 0.2 : 0.02, ratio: q0 > 0 ? 5 : null);
        return Design(
            parameters,
            new(update)
            {
                Beta = 2,
                Ants = searches ? 10 : null,
                Choice = ChoiceRule.PseudoRandomProportional(q0),
            }
        );
    }

    public static ClassicDesign AntQ(Parameters parameters)
    {
        var rho = parameters.Number("rho", 0.1, 0.0001, 1);
        var update = new AcsUpdate(rho, rho, parameters.Choice("best", Depositor.Iteration))
        {
            Target = LocalTarget.AntQ,
            Gamma = parameters.Number("gamma", 0.3, 0, 1),
            Reward = parameters.Number("W", 10, 1e-6, 1e6),
            InitialLevel = (trails, _) => 1 / Math.Max(1e-9, trails.Size * ((TourTrails)trails).MeanEdge()),
        };
        var q0 = Greed(parameters);
        var choice = parameters.Choice("rule", Rule.PseudoRandomProportional) switch
        {
            Rule.PseudoRandom => ChoiceRule.PseudoRandom(q0),
            Rule.RandomProportional => ChoiceRule.RandomProportional,
            _ => ChoiceRule.PseudoRandomProportional(q0),
        };
        return Design(parameters, new(update) { Beta = 2, Choice = choice });
    }

    public static ClassicDesign Acs(Parameters parameters) =>
        Greedy(
            parameters,
            new AcsUpdate(
                parameters.Number("rho", 0.1, 0.0001, 1),
                parameters.Number("xi", 0.1, 0, 1),
                parameters.Choice("best", Depositor.Global)
            )
            {
                Target = parameters.Choice("local", LocalTarget.Initial),
                Gamma = parameters.Number("gamma", 0.3, 0, 1),
            }
        );

    public static ClassicDesign DynamicAcs(Parameters parameters) => Greedy(parameters, DynamicUpdate.Read(parameters));

    /// <summary>Carriers settle on a good tour early, and ten scouts are too few to lead the colony away from it again.</summary>
    public static ClassicDesign Recruiting(Parameters parameters) =>
        Greedy(parameters, RecruitingUpdate.Read(parameters), ants: 20) with
        {
            Loyalty = parameters.Number("q1", 0.9, 0, 1),
            CarrierChoice = new ChoiceRule(Greed(parameters), parameters.Number("r0", 0.02, 0, 1)),
        };

    private static double Greed(Parameters parameters) => parameters.Number("q0", 0.9, 0, 1);

    private static ClassicDesign Greedy(Parameters parameters, UpdateRule update, int ants = 10) =>
        Design(
            parameters,
            new(update)
            {
                Beta = 2,
                Ants = ants,
                Choice = ChoiceRule.PseudoRandomProportional(Greed(parameters)),
            }
        );

    private static ClassicDesign Design(Parameters parameters, ColonySettings defaults) =>
        new(defaults.With(parameters))
        {
            Candidates = parameters.Whole("candidates", 30, 1, 256),
            StartsInOneCity = parameters.Choice("start", StartCities.Spread) == StartCities.One,
        };
}
