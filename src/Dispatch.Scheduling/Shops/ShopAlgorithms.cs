using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Shops;

/// <summary>
/// The algorithms for job and open shops, with their parameters and defaults. Both are general shops, so each algorithm
/// solves either.
/// </summary>
internal static class ShopAlgorithms
{
    public static readonly SchedulingAlgorithm<ShopModel>[] All =
    [
        SchedulingAlgorithm.Auto<ShopModel>(
            "Tabu search on critical blocks, and backtracking in small shops",
            (model, rng) => new ShopTabuAnt(model, rng)
        ),
        new("as", "Ant System on the disjunctive graph, where only the best ant deposits", ReadAntSystem),
        new("mmas", "MAX-MIN Ant System on the disjunctive graph", ReadMaxMin),
        new("acs", "Ant Colony System on the disjunctive graph", ReadAcs),
    ];

    private static ColonyFactory<ShopModel> ReadAntSystem(Parameters parameters) =>
        ReadColony(parameters, new ColonySettings(new BestAntUpdate(SchedulingAlgorithm.ReadRho(parameters))));

    private static ColonyFactory<ShopModel> ReadMaxMin(Parameters parameters) =>
        ReadColony(parameters, new ColonySettings(MaxMinUpdate.Read(parameters, rho: 0.1)) { Ants = 10 });

    private static ColonyFactory<ShopModel> ReadAcs(Parameters parameters)
    {
        var update = AcsUpdate.Read(parameters);
        var choice = SchedulingAlgorithm.ReadChoice(parameters, q0: 0.7);
        return ReadColony(parameters, new ColonySettings(update) { Ants = 10, Choice = choice });
    }

    private static ColonyFactory<ShopModel> ReadColony(Parameters parameters, ColonySettings defaults)
    {
        var settings = defaults.With(parameters);
        var visibility = parameters.Choice("visibility", ShopVisibility.Lpt);
        return (model, rng) =>
            new ColonyParts(new ShopAnt(model, rng, visibility), new SuccessorTrails(model.Count), settings);
    }

    /// <summary>Ant-cycle's update, made by the iteration's best ant alone.</summary>
    private sealed class BestAntUpdate(double rho) : UpdateRule
    {
        public override void Start(TrailTable trails, Candidate first, int ants) => trails.Reset(first.Quality / rho);

        public override void Update(TrailTable trails, Iteration iteration)
        {
            var best = iteration.Pick(Depositor.Iteration);
            trails.Evaporate(rho);
            trails.Deposit(best, best.Quality);
        }
    }
}
