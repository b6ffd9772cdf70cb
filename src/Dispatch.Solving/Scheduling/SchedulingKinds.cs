using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Scheduling;

namespace Dispatch.Solving;

/// <summary>The catalogue's rows for assignment and scheduling.</summary>
internal static class SchedulingKinds
{
    /// <summary>A classic colony has a trail for every pair, which at this size takes 200 MB.</summary>
    private const int MostClassicItems = 5000;

    public static ProblemKind[] All =>
        [
            Kind(
                "qap",
                "Objects at locations, at the least flow times distance",
                [SolveObjective.Cost],
                QapColonies.All,
                (Qap qap) => QapModel.Of(qap),
                (model, items) => Listing(items[..model.Objects])
            ),
            Kind(
                "smtwt",
                "Jobs with due dates on one machine",
                [SolveObjective.WeightedTardiness, SolveObjective.Tardiness],
                TardinessColonies.All,
                (OneMachine machine) => TardinessModel.Of(machine),
                (_, items) => Listing(items)
            ),
            Kind(
                "sop",
                "Jobs in one sequence, with set-up times and precedences",
                [SolveObjective.Cost],
                OrderingColonies.All,
                (Ordering ordering) => OrderingModel.Of(ordering),
                (model, items) => Listing(model.JobsOf(items))
            ),
            Kind(
                "flowshop",
                "Jobs that pass all machines in one order",
                [SolveObjective.Makespan, SolveObjective.Flowtime],
                FlowColonies.All,
                (FlowShop shop) => FlowModel.Of(shop),
                (_, items) => Listing(items)
            ),
            ShopKind("jobshop", "Jobs that each have their own route through the machines"),
            ShopKind("openshop", "Jobs whose operations run in any order, or under any precedences"),
        ];

    private static Solution Listing(int[] items) => new(null, []) { Items = items };

    private static ProblemKind ShopKind(string name, string about) =>
        Kind(
            name,
            about,
            [SolveObjective.Makespan],
            ShopColonies.All,
            (Shop shop) => ShopModel.Of(shop),
            (model, items) => new Solution(null, []) { Starts = model.StartsOf(items) }
        );

    private static ProblemKind Kind<TInstance, TModel>(
        string name,
        string about,
        SolveObjective[] objectives,
        Design<TModel>[] designs,
        Func<TInstance, TModel> modelOf,
        Func<TModel, int[], Solution> solutionOf
    )
        where TInstance : SchedulingInstance
        where TModel : ItemModel
    {
        return new ProblemKind(name, about, objectives, [.. designs.Select(Offer)], SchedulingSolver.Verify);

        Algorithm Offer(Design<TModel> design) =>
            new(design.Name, design.About, parameters =>
            {
                var assemble = design.Read(parameters);
                return (problem, context) => Start(design, assemble, problem, context);
            })
            {
                SharesAnts = design.Name != "auto",
                // Colonies that hear from each other seldom stay in different valleys.
                SetForThreads =
                    design.Name == "auto"
                        ? threads => new() { ["colonies"] = $"{threads}", ["interval"] = "200" }
                        : null,
            };

        StaticSearch Start(
            Design<TModel> design,
            Func<TModel, Rng, ColonyParts> assemble,
            StaticProblem problem,
            SearchContext context
        )
        {
            var model = modelOf((TInstance)SchedulingSolver.InstanceFor(problem, context.Objective));
            if (design.Name != "auto" && model.Count > MostClassicItems)
                throw new InputException(
                    "algorithm",
                    $"{design.Name} takes at most {MostClassicItems} jobs or operations, and this instance has {model.Count}; use auto"
                );
            var (ant, trails, settings) = assemble(model, new Rng(context.Seed));
            var search = new ItemSearch(
                new AntColony(ant, trails, settings, model.First()),
                [.. model.Items],
                model.Mend,
                context.Adaptation
            )
            {
                TraitsOf = model.Traits,
            };
            return new StaticSearch(search, model.Count, solution =>
                SchedulingSolver.Verify(problem, solutionOf(model, solution.Items), context.Objective) with
                {
                    LowerBound = model.LowerBound,
                    Optimal = solution.Cost <= model.LowerBound,
                }
            );
        }
    }
}
