using Dispatch.Colony;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Solutions;
using Dispatch.Scheduling.Assignment;
using Dispatch.Scheduling.FlowShops;
using Dispatch.Scheduling.Orderings;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Searching;
using Dispatch.Scheduling.Shops;
using Dispatch.Scheduling.Tardiness;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Scheduling;

/// <summary>The catalogue's rows for assignment and scheduling.</summary>
internal static class SchedulingKinds
{
    /// <summary>A classic colony has a trail for every pair, which at this size takes 200 MB.</summary>
    private const int MostClassicItems = 5000;

    /// <summary>
    /// Iterations between the exchanges of <c>auto</c> colonies. Those that hear from each other only seldom stay in
    /// different parts of the search space.
    /// </summary>
    private const string AutoExchangeInterval = "200";

    public static ProblemKind[] All =>
        [
            Kind(
                "qap",
                "Objects at locations, at the least flow times distance",
                [SolveObjective.Cost],
                QapAlgorithms.All,
                (Qap qap) => QapModel.Of(qap),
                (model, items) => SolutionOf(items[..model.ObjectCount])
            ),
            Kind(
                "smtwt",
                "Jobs with due dates on one machine",
                [SolveObjective.WeightedTardiness, SolveObjective.Tardiness],
                TardinessAlgorithms.All,
                (OneMachine machine) => TardinessModel.Of(machine),
                (_, items) => SolutionOf(items)
            ),
            Kind(
                "sop",
                "Jobs in one sequence, with set-up times and precedences",
                [SolveObjective.Cost],
                OrderingAlgorithms.All,
                (Ordering ordering) => OrderingModel.Of(ordering),
                (model, items) => SolutionOf(model.JobsOf(items))
            ),
            Kind(
                "flowshop",
                "Jobs that pass all machines in one order",
                [SolveObjective.Makespan, SolveObjective.Flowtime],
                FlowShopAlgorithms.All,
                (FlowShop shop) => FlowShopModel.Of(shop),
                (_, items) => SolutionOf(items)
            ),
            ShopKind("jobshop", "Jobs that each have their own route through the machines"),
            ShopKind("openshop", "Jobs whose operations run in any order, or under any precedences"),
        ];

    private static Solution SolutionOf(int[] items) => new(null, []) { Items = items };

    private static ProblemKind ShopKind(string name, string about) =>
        Kind(
            name,
            about,
            [SolveObjective.Makespan],
            ShopAlgorithms.All,
            (Shop shop) => ShopModel.Of(shop),
            (model, items) => new Solution(null, []) { Starts = model.StartsOf(items) }
        );

    /// <summary>
    /// <paramref name="modelOf"/> makes an instance ready for search, and <paramref name="solutionOf"/> turns the
    /// search's items back into a solution of the instance.
    /// </summary>
    private static ProblemKind Kind<TInstance, TModel>(
        string name,
        string about,
        SolveObjective[] objectives,
        SchedulingAlgorithm<TModel>[] algorithms,
        Func<TInstance, TModel> modelOf,
        Func<TModel, int[], Solution> solutionOf
    )
        where TInstance : SchedulingInstance
        where TModel : ItemModel
    {
        return new ProblemKind(name, about, objectives, [.. algorithms.Select(ToAlgorithm)], SchedulingSolver.Verify);

        Algorithm ToAlgorithm(SchedulingAlgorithm<TModel> algorithm) =>
            new(algorithm.Name, algorithm.About, parameters => Read(algorithm, parameters))
            {
                SharesAnts = !algorithm.IsAuto,
                DefaultsForThreads = algorithm.IsAuto ? ColonyForEachThread : null,
            };

        SearchStarter Read(SchedulingAlgorithm<TModel> algorithm, Parameters parameters)
        {
            var makeColony = algorithm.Read(parameters);
            return (problem, context) =>
            {
                var model = modelOf((TInstance)SchedulingSolver.InstanceFor(problem, context.Objective));
                if (!algorithm.IsAuto)
                    EnsureTrailsFit(algorithm.Name, model);
                var colony = makeColony(model, new Rng(context.Seed));
                return SchedulingSolver.Start(problem, context, model, colony, items => solutionOf(model, items));
            };
        }
    }

    private static Dictionary<string, string> ColonyForEachThread(int threads) =>
        new() { ["colonies"] = $"{threads}", ["interval"] = AutoExchangeInterval };

    private static void EnsureTrailsFit(string algorithm, ItemModel model)
    {
        if (model.Count > MostClassicItems)
        {
            throw new InputException(
                "algorithm",
                $"{algorithm} takes at most {MostClassicItems} jobs or operations, "
                    + $"and this instance has {model.Count}; use auto"
            );
        }
    }
}
