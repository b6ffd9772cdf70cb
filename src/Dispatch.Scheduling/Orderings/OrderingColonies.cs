using Dispatch.Colony;

namespace Dispatch.Scheduling;

internal static class OrderingColonies
{
    public static readonly Design<OrderingModel>[] All =
    [
        Design.Auto<OrderingModel>("Iterated 3-exchange that keeps precedences", (model, rng) =>
            new ExchangeAnt(model, rng)
        ),
        new("has-sop", "Hybrid Ant System: Ant Colony System with 3-exchanges", HasSop),
    ];

    private static Func<OrderingModel, Rng, ColonyParts> HasSop(Parameters parameters)
    {
        var settings = new ColonySettings(AcsUpdate.Read(parameters)) { Ants = 10 }.With(parameters);
        var choice = Design.ReadChoiceBySize(parameters, 10);
        return (model, rng) =>
        {
            var trails = new SuccessorTrails(model.Count);
            trails.SetVisibility(HasSopAnt.Visibility(model, model.First()));
            return new ColonyParts(new HasSopAnt(model, rng), trails, settings with { Choice = choice(model) });
        };
    }
}
