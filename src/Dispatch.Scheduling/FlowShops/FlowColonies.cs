using Dispatch.Colony;

namespace Dispatch.Scheduling;

internal static class FlowColonies
{
    public static readonly Design<FlowModel>[] All =
    [
        Design.Auto<FlowModel>("Beam construction, then iterated greedy", (model, rng) => new GreedyAnt(model, rng)),
        new("mmas", "Stützle's MAX-MIN Ant System", parameters => MaxMin(parameters, FlowMoves.Insertion, sums: false)),
        new("m-mmas", "MAX-MIN Ant System with the summation rule", parameters =>
            MaxMin(parameters, FlowMoves.JobIndex, sums: true)
        ),
        new("paco", "Rajendran and Ziegler's colony, whose trails fade with distance from a job's place", Paco),
    ];

    private static Func<FlowModel, Rng, ColonyParts> MaxMin(Parameters parameters, FlowMoves moves, bool sums) =>
        Colony(
            parameters,
            MaxMinUpdate.Read(parameters, rho: 0.25, sums ? Depositor.Iteration : Depositor.Mixed, ratio: 5),
            Design.ReadChoiceBySize(parameters, 4),
            moves,
            sums,
            follows: 0
        );

    /// <summary>Of the 60% of choices that do not follow the best sequence, two in three are greedy.</summary>
    private static Func<FlowModel, Rng, ColonyParts> Paco(Parameters parameters)
    {
        var choice = Design.ReadChoice(parameters, 0.667);
        return Colony(
            parameters,
            PacoUpdate.Read(parameters),
            _ => choice,
            FlowMoves.JobIndex,
            sums: true,
            parameters.Number("follow", 0.4, 0, 1)
        );
    }

    private static Func<FlowModel, Rng, ColonyParts> Colony(
        Parameters parameters,
        UpdateRule update,
        Func<ItemModel, ChoiceRule> choice,
        FlowMoves usualMoves,
        bool sums,
        double follows
    )
    {
        var moves = parameters.Choice("moves", usualMoves);
        var candidates = parameters.Whole("candidates", 5, 1, 100_000);
        var settings = new ColonySettings(update) { Ants = 1 }.With(parameters, hasVisibility: false);
        return (model, rng) =>
            new ColonyParts(
                new FlowAnt(model, rng, moves, candidates, sums, follows),
                new PositionTrails(model.Count),
                settings with
                {
                    Choice = choice(model),
                }
            );
    }
}
