using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>Job and open shops are both general shops, so each of these solves either.</summary>
internal static class ShopColonies
{
    public static readonly Design<ShopModel>[] All =
    [
        Design.Auto<ShopModel>("Tabu search on critical blocks, and backtracking in small shops", (model, rng) =>
            new ShopTabuAnt(model, rng)
        ),
        new("as", "Ant System on the disjunctive graph, where only the best ant deposits", parameters =>
            Colony(parameters, new ColonySettings(new BestAntUpdate(parameters.Number("rho", 0.1, 0.0001, 1))))
        ),
        new("mmas", "MAX-MIN Ant System on the disjunctive graph", parameters =>
            Colony(parameters, new ColonySettings(MaxMinUpdate.Read(parameters, rho: 0.1)) { Ants = 10 })
        ),
        new("acs", "Ant Colony System on the disjunctive graph", parameters =>
            Colony(
                parameters,
                new ColonySettings(AcsUpdate.Read(parameters))
                {
                    Ants = 10,
                    Choice = Design.ReadChoice(parameters, 0.7),
                }
            )
        ),
    ];

    private static Func<ShopModel, Rng, ColonyParts> Colony(Parameters parameters, ColonySettings defaults)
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
