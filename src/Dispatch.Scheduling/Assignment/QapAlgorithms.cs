using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Assignment;

/// <summary>The algorithms for the quadratic assignment problem, with their parameters and defaults.</summary>
internal static class QapAlgorithms
{
    public static readonly SchedulingAlgorithm<QapModel>[] All =
    [
        SchedulingAlgorithm.Auto<QapModel>(
            "Robust tabu search from a pool of good assignments",
            (model, rng) => new QapTabuAnt(model, rng),
            trailRows: int.MaxValue
        ),
        new("as-qap", "Ant System: objects by falling flow, drawn to central locations", ReadAntSystem),
        new("ants", "Maniezzo's ANTS: trails rise or fall against the mean cost and a lower bound", ReadManiezzo),
        new("mmas", "MAX-MIN Ant System", ReadMaxMin),
        new("fant", "Fast Ant System: one ant, and no evaporation", ReadFant),
        new("has-qap", "Hybrid Ant System: trails guide swaps in kept solutions", ReadHasQap),
        new("layout-graph", "The thesis's walk between machines and places", ReadLayoutGraph),
    ];

    /// <summary>The algorithm whose trail update <c>layout-graph</c> uses.</summary>
    private enum LayoutUpdate
    {
        AsQap,
        Fant,
    }

    private static ColonyFactory<QapModel> ReadAntSystem(Parameters parameters) =>
        WithVisibility(AntSystemDefaults(parameters).With(parameters), ObjectOrder.Falling);

    private static ColonyFactory<QapModel> ReadMaxMin(Parameters parameters)
    {
        var defaults = new ColonySettings(MaxMinUpdate.Read(parameters, rho: 0.2)) { Ants = 5 };
        return WithoutVisibility(defaults.With(parameters, hasVisibility: false));
    }

    private static ColonyFactory<QapModel> ReadFant(Parameters parameters) =>
        WithoutVisibility(FantDefaults(parameters).With(parameters, hasVisibility: false));

    private static ColonyFactory<QapModel> ReadManiezzo(Parameters parameters)
    {
        var alpha = parameters.Number("alpha", fallback: 0.5, least: 0, most: 1);
        var window = parameters.Integer("window", fallback: 100, least: 1, most: 100_000);
        var defaults = new ColonySettings(new ManiezzoUpdate(lowerBound: 0, window));
        var common = defaults.With(parameters, hasVisibility: false);
        return (model, rng) =>
        {
            // Here α is a share that the ant applies, so the trails are raised to no power.
            var settings = common with { Alpha = 1, Update = new ManiezzoUpdate(model.LowerBound, window) };
            return new ColonyParts(new ManiezzoAnt(model, rng, alpha), new PositionTrails(model.Count), settings);
        };
    }

    private static ColonyFactory<QapModel> ReadHasQap(Parameters parameters)
    {
        var defaults = new ColonySettings(HasQapUpdate.Read(parameters))
        {
            Ants = 10,
            Choice = SchedulingAlgorithm.ReadChoice(parameters, q0: 0.9),
        };
        var settings = defaults.With(parameters, hasVisibility: false);
        return (model, rng) => new ColonyParts(new HasQapAnt(model, rng), new PositionTrails(model.Count), settings);
    }

    private static ColonyFactory<QapModel> ReadLayoutGraph(Parameters parameters)
    {
        // Both are read, so that the parameters of either are known and listed.
        var antSystem = AntSystemDefaults(parameters);
        var fant = FantDefaults(parameters);
        var defaults = parameters.Choice("update", LayoutUpdate.AsQap) == LayoutUpdate.Fant ? fant : antSystem;
        return WithVisibility(defaults.With(parameters), parameters.Choice("order", ObjectOrder.Proportional));
    }

    private static ColonySettings AntSystemDefaults(Parameters parameters) =>
        new(AntSystemUpdate.Read(parameters, rho: 0.1));

    private static ColonySettings FantDefaults(Parameters parameters) => new(FantUpdate.Read(parameters)) { Ants = 1 };

    private static ColonyFactory<QapModel> WithoutVisibility(ColonySettings settings) =>
        (model, rng) =>
            new ColonyParts(new QapAnt(model, rng, ObjectOrder.Uniform), new PositionTrails(model.Count), settings);

    private static ColonyFactory<QapModel> WithVisibility(ColonySettings settings, ObjectOrder order) =>
        (model, rng) =>
        {
            var trails = new PositionTrails(model.Count);
            trails.SetVisibility(QapAnt.Visibility(model));
            return new ColonyParts(new QapAnt(model, rng, order), trails, settings);
        };
}
