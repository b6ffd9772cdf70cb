using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>The classic colonies for vehicle routes.</summary>
internal static class RouteAlgorithms
{
    public static ClassicDesign SavingsAnts(Parameters parameters) =>
        Design(parameters, new(AntSystemUpdate.ReadElitist(parameters, 0.25)) { Beta = 5 }, candidates: 15) with
        {
            Sight = new SavingsAndLoad(parameters.Number("gamma", 5, 0, 10), parameters.Number("kappa", 5, 0, 10)),
            Polish = RoutePolish.TwoOpt,
            SpreadsFirstStops = true,
        };

    public static ClassicDesign RankSavings(Parameters parameters) =>
        Design(
            parameters,
            new(RankUpdate.Read(parameters, 0.25))
            {
                Alpha = 5,
                Beta = 5,
                Ants = 100,
            },
            candidates: 15
        ) with
        {
            Sight = new ParametricSavings(parameters.Number("c1", 2, 0, 100), parameters.Number("c2", 2, 0, 100)),
            Polish = RoutePolish.TwoOpt,
            SpreadsFirstStops = true,
        };

    public static ClassicDesign Macs(Parameters parameters)
    {
        var choice = ChoiceRule.PseudoRandomProportional(parameters.Number("q0", 0.9, 0, 1));
        return Design(parameters, new(MacsUpdate.Read(parameters)) { Ants = 10, Choice = choice }, candidates: 40) with
        {
            Sight = new Urgency(),
            Polish = RoutePolish.Cross,
        };
    }

    public static ClassicDesign TimeDependent(Parameters parameters)
    {
        var update = new AntSystemUpdate(
            parameters.Number("rho", 0.1, 0.0001, 1),
            q: parameters.Number("c", 10, 0.001, 1000)
        );
        var choice = new ChoiceRule(parameters.Number("q0", 0.9, 0, 1), parameters.Number("r0", 0.02, 0, 1));
        return Design(
            parameters,
            new(update)
            {
                Beta = 2,
                Ants = 10,
                Choice = choice,
            },
            candidates: 40
        ) with
        {
            Sight = new Timeliness(parameters.Choice("slack", SlackPreference.Little)),
            Polish = RoutePolish.Cross,
            Periods = parameters.Whole("periods", 5, 1, 48),
        };
    }

    private static ClassicDesign Design(Parameters parameters, ColonySettings defaults, int candidates) =>
        new(defaults.With(parameters)) { Candidates = parameters.Whole("candidates", candidates, 1, 40) };
}
