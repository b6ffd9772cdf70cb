using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Orderings;

/// <summary>The algorithms for sequential ordering, with their parameters and defaults.</summary>
internal static class OrderingAlgorithms
{
    public static readonly SchedulingAlgorithm<OrderingModel>[] All =
    [
        SchedulingAlgorithm.Auto<OrderingModel>("Iterated 3-exchange that keeps precedences", (model, rng) =>
            new ExchangeAnt(model, rng)
        ),
        new("has-sop", "Hybrid Ant System: Ant Colony System with 3-exchanges", ReadHasSop),
    ];

    private static ColonyFactory<OrderingModel> ReadHasSop(Parameters parameters)
    {
        var settings = new ColonySettings(AcsUpdate.Read(parameters)) { Ants = 10 }.With(parameters);
        var choiceFor = SchedulingAlgorithm.ReadChoiceBySize(parameters, freeChoices: 10);
        return (model, rng) =>
        {
            var trails = new SuccessorTrails(model.Count);
            trails.SetVisibility(HasSopAnt.Visibility(model, model.FirstSolution()));
            return new ColonyParts(new HasSopAnt(model, rng), trails, settings with { Choice = choiceFor(model) });
        };
    }
}
