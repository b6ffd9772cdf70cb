using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;

namespace Dispatch.Scheduling.Searching;

/// <summary>
/// An algorithm that users choose by name. <paramref name="Read"/> asks for its parameters, and needs no instance.
/// </summary>
internal sealed record SchedulingAlgorithm<TModel>(
    string Name,
    string About,
    Func<Parameters, ColonyFactory<TModel>> Read
)
    where TModel : ItemModel
{
    public bool IsAuto => Name == SchedulingAlgorithm.AutoName;
}

/// <summary>Puts one colony together for a model.</summary>
internal delegate ColonyParts ColonyFactory<in TModel>(TModel model, Rng rng);

/// <summary>What an <see cref="AntColony"/> is made of.</summary>
internal sealed record ColonyParts(IAnt Ant, ItemTrails Trails, ColonySettings Settings);

/// <summary>What the algorithms of all the scheduling problems share.</summary>
internal static class SchedulingAlgorithm
{
    public const string AutoName = "auto";

    /// <summary>
    /// Rows of trails in an <c>auto</c> colony. Positions share them, so that memory grows only with the size.
    /// </summary>
    private const int AutoTrailRows = 64;

    private const double DefaultRho = 0.1;
    private const double LeastRho = 0.0001;

    /// <summary>A MAX-MIN colony whose trails remember where items have stood in the good solutions of late.</summary>
    public static SchedulingAlgorithm<TModel> Auto<TModel>(
        string about,
        Func<TModel, Rng, SlicedSearchAnt> makeAnt,
        int trailRows = AutoTrailRows
    )
        where TModel : ItemModel
    {
        return new(AutoName, about, Read);

        ColonyFactory<TModel> Read(Parameters parameters)
        {
            var update = new MaxMinUpdate(ReadRho(parameters), Depositor.Iteration, ratio: 20);
            var settings = new ColonySettings(update) { Ants = 2, UsesTrails = parameters.Switch("trails", true) };
            return (model, rng) =>
                new ColonyParts(makeAnt(model, rng), new PositionTrails(model.Count, trailRows), settings);
        }
    }

    /// <summary>Reads the rate of evaporation.</summary>
    public static double ReadRho(Parameters parameters) => parameters.Number("rho", DefaultRho, LeastRho, 1);

    /// <summary>Reads q0, the chance that an ant takes the best-looking step.</summary>
    public static ChoiceRule ReadChoice(Parameters parameters, double q0) =>
        ChoiceRule.PseudoRandomProportional(parameters.Number("q0", q0, 0, 1));

    /// <summary>
    /// Reads a q0 whose default leaves about <paramref name="freeChoices"/> of the n choices to chance.
    /// </summary>
    public static Func<ItemModel, ChoiceRule> ReadChoiceBySize(Parameters parameters, double freeChoices)
    {
        var q0 = parameters.OptionalNumber("q0", 0, 1, $"1 - {freeChoices}/n");
        return model => ChoiceRule.PseudoRandomProportional(q0 ?? Math.Max(0, 1 - freeChoices / model.Count));
    }
}
