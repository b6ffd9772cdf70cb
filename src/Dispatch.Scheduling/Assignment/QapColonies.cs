using Dispatch.Colony;

namespace Dispatch.Scheduling;

internal static class QapColonies
{
    public static readonly Design<QapModel>[] All =
    [
        Design.Auto<QapModel>(
            "Robust tabu search from a pool of good assignments",
            (model, rng) => new QapTabuAnt(model, rng),
            bands: int.MaxValue
        ),
        new("as-qap", "Ant System: objects by falling flow, drawn to central locations", parameters =>
            Sighted(
                new ColonySettings(AntSystemUpdate.Read(parameters, rho: 0.1)).With(parameters),
                ObjectOrder.Falling
            )
        ),
        new("ants", "Maniezzo's ANTS: trails rise or fall against the mean cost and a lower bound", Maniezzo),
        new("mmas", "MAX-MIN Ant System", parameters =>
            Blind(
                new ColonySettings(MaxMinUpdate.Read(parameters, rho: 0.2)) { Ants = 5 }.With(
                    parameters,
                    hasVisibility: false
                )
            )
        ),
        new("fant", "Fast Ant System: one ant, and no evaporation", parameters =>
            Blind(new ColonySettings(FantUpdate.Read(parameters)) { Ants = 1 }.With(parameters, hasVisibility: false))
        ),
        new("has-qap", "Hybrid Ant System: trails guide swaps in kept solutions", HasQap),
        new("layout-graph", "The thesis's walk between machines and places", LayoutGraph),
    ];

    private enum LayoutUpdate
    {
        AsQap,
        Fant,
    }

    private static Func<QapModel, Rng, ColonyParts> Blind(ColonySettings settings) =>
        (model, rng) =>
            new ColonyParts(new QapAnt(model, rng, ObjectOrder.Uniform), new PositionTrails(model.Count), settings);

    private static Func<QapModel, Rng, ColonyParts> Sighted(ColonySettings settings, ObjectOrder order) =>
        (model, rng) =>
        {
            var trails = new PositionTrails(model.Count);
            trails.SetVisibility(QapAnt.Visibility(model));
            return new ColonyParts(new QapAnt(model, rng, order), trails, settings);
        };

    private static Func<QapModel, Rng, ColonyParts> Maniezzo(Parameters parameters)
    {
        // Here α is a share, not an exponent.
        var alpha = parameters.Number("alpha", 0.5, 0, 1);
        var window = parameters.Whole("window", 100, 1, 100_000);
        var settings = new ColonySettings(new ManiezzoUpdate(0, window)).With(parameters, hasVisibility: false) with
        {
            Alpha = 1,
        };
        return (model, rng) =>
            new ColonyParts(
                new ManiezzoAnt(model, rng, alpha),
                new PositionTrails(model.Count),
                settings with
                {
                    Update = new ManiezzoUpdate(model.LowerBound, window),
                }
            );
    }

    private static Func<QapModel, Rng, ColonyParts> HasQap(Parameters parameters)
    {
        var settings = new ColonySettings(HasQapUpdate.Read(parameters))
        {
            Ants = 10,
            Choice = Design.ReadChoice(parameters, 0.9),
        }.With(parameters, hasVisibility: false);
        return (model, rng) => new ColonyParts(new HasQapAnt(model, rng), new PositionTrails(model.Count), settings);
    }

    private static Func<QapModel, Rng, ColonyParts> LayoutGraph(Parameters parameters)
    {
        ColonySettings asQap = new(AntSystemUpdate.Read(parameters, rho: 0.1));
        ColonySettings fant = new(FantUpdate.Read(parameters)) { Ants = 1 };
        return Sighted(
            (parameters.Choice("update", LayoutUpdate.AsQap) == LayoutUpdate.Fant ? fant : asQap).With(parameters),
            parameters.Choice("order", ObjectOrder.Proportional)
        );
    }
}
