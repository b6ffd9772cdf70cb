using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>The algorithms for the flow shop, with their parameters and defaults.</summary>
internal static class FlowShopAlgorithms
{
    public static readonly SchedulingAlgorithm<FlowShopModel>[] All =
    [
        SchedulingAlgorithm.Auto<FlowShopModel>("Beam construction, then iterated greedy", (model, rng) =>
            new IteratedGreedyAnt(model, rng)
        ),
        new("mmas", "Stützle's MAX-MIN Ant System", parameters =>
            ReadMaxMin(parameters, FlowShopMoves.Insertion, sumsTrails: false)
        ),
        new("m-mmas", "MAX-MIN Ant System with the summation rule", parameters =>
            ReadMaxMin(parameters, FlowShopMoves.JobIndex, sumsTrails: true)
        ),
        new("paco", "Rajendran and Ziegler's colony, whose trails fade with distance from a job's place", ReadPaco),
    ];

    private static ColonyFactory<FlowShopModel> ReadMaxMin(Parameters parameters, FlowShopMoves moves, bool sumsTrails)
    {
        var depositor = sumsTrails ? Depositor.Iteration : Depositor.Mixed;
        var update = MaxMinUpdate.Read(parameters, rho: 0.25, depositor, ratio: 5);
        var choiceFor = SchedulingAlgorithm.ReadChoiceBySize(parameters, freeChoices: 4);
        return ReadColony(parameters, update, choiceFor, moves, sumsTrails, followChance: 0);
    }

    /// <summary>Of the 60% of choices that do not follow the best sequence, two in three are greedy.</summary>
    private static ColonyFactory<FlowShopModel> ReadPaco(Parameters parameters)
    {
        var choice = SchedulingAlgorithm.ReadChoice(parameters, q0: 0.667);
        var update = PacoUpdate.Read(parameters);
        var followChance = parameters.Number("follow", fallback: 0.4, least: 0, most: 1);
        return ReadColony(parameters, update, _ => choice, FlowShopMoves.JobIndex, sumsTrails: true, followChance);
    }

    private static ColonyFactory<FlowShopModel> ReadColony(
        Parameters parameters,
        UpdateRule update,
        Func<ItemModel, ChoiceRule> choiceFor,
        FlowShopMoves defaultMoves,
        bool sumsTrails,
        double followChance
    )
    {
        var moves = parameters.Choice("moves", defaultMoves);
        var candidates = parameters.Integer("candidates", fallback: 5, least: 1, most: 100_000);
        var settings = new ColonySettings(update) { Ants = 1 }.With(parameters, hasVisibility: false);
        return (model, rng) =>
        {
            var ant = new FlowShopAnt(model, rng, moves, candidates, sumsTrails, followChance);
            return new ColonyParts(ant, new PositionTrails(model.Count), settings with { Choice = choiceFor(model) });
        };
    }
}
