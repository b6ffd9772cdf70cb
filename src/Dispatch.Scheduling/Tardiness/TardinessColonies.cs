using Dispatch.Colony;

namespace Dispatch.Scheduling;

internal static class TardinessColonies
{
    public static readonly Design<TardinessModel>[] All =
    [
        Design.Auto<TardinessModel>("Iterated dynasearch", (model, rng) => new DynasearchAnt(model, rng)),
        new("acs", "Ant Colony System on position × job trails", Acs),
    ];

    private static Func<TardinessModel, Rng, ColonyParts> Acs(Parameters parameters)
    {
        var rho = parameters.Number("rho", 0.1, 0.0001, 1);
        var xi = parameters.Number("xi", 0.1, 0, 1);
        var visibility = parameters.Choice("visibility", DueVisibility.Merkle);
        var sums = parameters.Switch("summation", false);
        var settings = new ColonySettings(new AcsUpdate(rho, xi))
        {
            Ants = 10,
            Beta = 2,
            Choice = Design.ReadChoice(parameters, 0.9),
        }.With(parameters);
        return (model, rng) =>
            new ColonyParts(
                new TardinessAnt(model, rng, visibility, sums),
                new PositionTrails(model.Count),
                settings with
                {
                    Update = new AcsUpdate(rho, xi)
                    {
                        InitialLevel = (_, _) => model.Priced(model.ByDueDate).Quality / model.Count,
                    },
                }
            );
    }
}
