using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;

namespace Dispatch.Routing.Classic;

/// <summary>
/// The classic colonies for vehicle routes. The numbers here are their defaults and the ranges that <c>--set</c>
/// allows. Parameters are listed in the order in which they are read.
/// </summary>
internal static class RouteAlgorithms
{
    private const double SavingsRho = 0.25;
    private const int SavingsCandidates = 15;
    private const int MostCandidates = 40;

    /// <summary>Bullnheimer's elitist Ant System, whose ants see nearness, savings and load.</summary>
    public static ClassicDesign SavingsAnts(Parameters parameters)
    {
        var colony = new ColonySettings(AntSystemUpdate.ReadElitist(parameters, SavingsRho)) { Beta = 5 };
        return Design(parameters, colony, SavingsCandidates) with
        {
            Visibility = new SavingsAndLoad(Exponent("gamma"), Exponent("kappa")),
            LocalSearch = RouteLocalSearch.TwoOpt,
            SpreadsFirstStops = true,
        };

        double Exponent(string name) => parameters.Number(name, fallback: 5, least: 0, ColonySettings.LargestExponent);
    }

    /// <summary>The rank-based Ant System, whose ants see parametric savings.</summary>
    public static ClassicDesign RankSavings(Parameters parameters)
    {
        var colony = new ColonySettings(RankUpdate.Read(parameters, SavingsRho))
        {
            Alpha = 5,
            Beta = 5,
            Ants = 100,
        };
        return Design(parameters, colony, SavingsCandidates) with
        {
            Visibility = new ParametricSavings(Coefficient("c1"), Coefficient("c2")),
            LocalSearch = RouteLocalSearch.TwoOpt,
            SpreadsFirstStops = true,
        };

        double Coefficient(string name) => parameters.Number(name, fallback: 2, least: 0, most: 100);
    }

    /// <summary>MACS-VRPTW, the multiple Ant Colony System for time windows.</summary>
    public static ClassicDesign Macs(Parameters parameters)
    {
        var choice = ChoiceRule.PseudoRandomProportional(ClassicParameters.Q0(parameters));
        var colony = new ColonySettings(MacsUpdate.Read(parameters)) { Ants = 10, Choice = choice };
        return Design(parameters, colony, MostCandidates) with
        {
            Visibility = new Urgency(),
            LocalSearch = RouteLocalSearch.Cross,
        };
    }

    /// <summary>Donati's colony for time-dependent travel, with trails for each period of the day.</summary>
    public static ClassicDesign TimeDependent(Parameters parameters)
    {
        var update = new AntSystemUpdate(
            ClassicParameters.Rho(parameters),
            q: parameters.Number("c", fallback: 10, least: 0.001, most: 1000)
        );
        var choice = new ChoiceRule(ClassicParameters.Q0(parameters), ClassicParameters.R0(parameters));
        var colony = new ColonySettings(update)
        {
            Beta = 2,
            Ants = 10,
            Choice = choice,
        };
        return Design(parameters, colony, MostCandidates) with
        {
            Visibility = new Timeliness(parameters.Choice("slack", SlackPreference.Little)),
            LocalSearch = RouteLocalSearch.Cross,
            Periods = parameters.Integer("periods", fallback: 5, least: 1, most: 48),
        };
    }

    private static ClassicDesign Design(Parameters parameters, ColonySettings defaults, int candidates) =>
        new(defaults.With(parameters)) { Candidates = parameters.Integer("candidates", candidates, 1, MostCandidates) };
}
