using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>An algorithm by name. <paramref name="Read"/> asks for its parameters, and gives what puts its colony together for a model.</summary>
internal sealed record Design<TModel>(string Name, string About, Func<Parameters, Func<TModel, Rng, ColonyParts>> Read)
    where TModel : ItemModel;

internal sealed record ColonyParts(IAnt Ant, ItemTrails Trails, ColonySettings Settings);

internal static class Design
{
    /// <summary>Rows of trails in an <c>auto</c> colony. Positions share them, so that memory grows only with the size.</summary>
    public const int Bands = 64;

    /// <summary>A MAX-MIN colony whose trails remember where items have stood in the good solutions of late.</summary>
    public static Design<TModel> Auto<TModel>(string about, Func<TModel, Rng, RoamingAnt> ant, int bands = Bands)
        where TModel : ItemModel => new("auto", about, parameters =>
        {
            var settings = new ColonySettings(
                new MaxMinUpdate(parameters.Number("rho", 0.1, 0.0001, 1), Depositor.Iteration, ratio: 20)
            )
            {
                Ants = 2,
                Trails = parameters.Switch("trails", true),
            };
            return (model, rng) => new ColonyParts(ant(model, rng), new PositionTrails(model.Count, bands), settings);
        });

    public static ChoiceRule ReadChoice(Parameters parameters, double q0) =>
        ChoiceRule.PseudoRandomProportional(parameters.Number("q0", q0, 0, 1));

    /// <summary>For a q0 whose default leaves about <paramref name="freeChoices"/> of the n choices to chance.</summary>
    public static Func<ItemModel, ChoiceRule> ReadChoiceBySize(Parameters parameters, double freeChoices)
    {
        var q0 = parameters.Optional("q0", 0, 1, $"1 - {freeChoices}/n");
        return model => ChoiceRule.PseudoRandomProportional(q0 ?? Math.Max(0, 1 - freeChoices / model.Count));
    }
}
