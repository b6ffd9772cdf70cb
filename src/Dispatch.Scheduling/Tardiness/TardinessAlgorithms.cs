using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Tardiness;

/// <summary>The algorithms for weighted tardiness on one machine, with their parameters and defaults.</summary>
internal static class TardinessAlgorithms
{
    public static readonly SchedulingAlgorithm<TardinessModel>[] All =
    [
        SchedulingAlgorithm.Auto<TardinessModel>("Iterated dynasearch", (model, rng) => new DynasearchAnt(model, rng)),
        new("acs", "Ant Colony System on position × job trails", ReadAcs),
    ];

    private static ColonyFactory<TardinessModel> ReadAcs(Parameters parameters)
    {
        var rho = SchedulingAlgorithm.ReadRho(parameters);
        var xi = parameters.Number("xi", fallback: 0.1, least: 0, most: 1);
        var visibility = parameters.Choice("visibility", DueVisibility.Merkle);
        var sumsTrails = parameters.Switch("summation", false);
        var defaults = new ColonySettings(new AcsUpdate(rho, xi))
        {
            Ants = 10,
            Beta = 2,
            Choice = SchedulingAlgorithm.ReadChoice(parameters, q0: 0.9),
        };
        var settings = defaults.With(parameters);

        return (model, rng) =>
        {
            var ant = new TardinessAnt(model, rng, visibility, sumsTrails);
            var update = new AcsUpdate(rho, xi)
            {
                InitialLevel = (_, _) => model.ToCandidate(model.ByDueDate()).Quality / model.Count,
            };
            return new ColonyParts(ant, new PositionTrails(model.Count), settings with { Update = update });
        };
    }
}
