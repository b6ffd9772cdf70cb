using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Searching;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.Solutions;
using Dispatch.Scheduling.Checking;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Searching;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Scheduling;

/// <summary>
/// Starts the search for an assignment, a sequence or start times, and makes a checked result of one.
/// </summary>
internal static class SchedulingSolver
{
    /// <summary>The instance, changed so that its own cost is the objective.</summary>
    public static SchedulingInstance InstanceFor(StaticProblem problem, SolveObjective? objective)
    {
        var instance = ((SchedulingProblem)problem).Instance;
        if (instance is OneMachine machine && objective == SolveObjective.Tardiness)
            return machine with { Weights = Array.ConvertAll(machine.Weights, _ => 1.0) };
        if (instance is FlowShop shop && objective == SolveObjective.Flowtime)
            return shop with { CountsFlowTime = true };
        return instance;
    }

    public static StaticSearch Start(
        StaticProblem problem,
        SearchContext context,
        ItemModel model,
        ColonyParts parts,
        Func<int[], Solution> solutionOf
    )
    {
        var colony = new AntColony(parts.Ant, parts.Trails, parts.Settings, model.FirstSolution());
        var search = new ItemSearch(colony, [.. model.Items], model.Repair, context.Adaptation)
        {
            DecisionsOf = model.Traits,
        };
        return new StaticSearch(search, model.Count, Check);

        Result Check(Candidate candidate)
        {
            var result = Verify(problem, solutionOf(candidate.Items), context.Objective);
            return result with { LowerBound = model.LowerBound, Optimal = candidate.Cost <= model.LowerBound };
        }
    }

    public static Result Verify(StaticProblem problem, Solution solution, SolveObjective? objective)
    {
        objective ??= solution.Objective;
        return InstanceFor(problem, objective) switch
        {
            Qap qap => VerifyAssignment(qap, solution),
            OneMachine machine => VerifyOneMachine(problem, machine, solution.Items, objective),
            FlowShop shop => VerifyFlowShop(problem, shop, solution.Items),
            Ordering ordering => VerifyOrdering(problem, ordering, solution.Items),
            var shop => VerifyShop(problem, (Shop)shop, solution.Starts),
        };
    }

    /// <summary>
    /// A few of QAPLIB's solution files list each location's object. Their stated cost gives them away.
    /// </summary>
    private static Result VerifyAssignment(Qap qap, Solution solution)
    {
        var result = Check(solution.Items);
        var isPermutation = result.Feasible && qap.Objects.Length == qap.Locations.Length;
        if (!solution.MayBeInverse || !isPermutation || result.Cost == solution.Cost)
            return result;

        var inverse = Check(solution.Items.Positions());
        if (inverse.Cost != solution.Cost)
            return result;
        return inverse with
        {
            Note =
                "The file lists each location's object, and was read so. "
                + $"As each object's location it would cost {result.Cost}.",
        };

        Result Check(int[] locations) =>
            ResultOf("qap", AssignmentCheck.Run(qap, locations)) with
            {
                Assignment = CountedFromOne(locations),
            };
    }

    private static Result VerifyOneMachine(
        StaticProblem problem,
        OneMachine machine,
        int[] sequence,
        SolveObjective? objective
    )
    {
        var isUnweighted = objective == SolveObjective.Tardiness;
        return ResultOf(problem.Kind, SequenceCheck.Run(machine, sequence)) with
        {
            Sequence = CountedFromOne(sequence),
            Objective = Names.Of(isUnweighted ? SolveObjective.Tardiness : SolveObjective.WeightedTardiness),
        };
    }

    private static Result VerifyFlowShop(StaticProblem problem, FlowShop shop, int[] sequence) =>
        ResultOf(problem.Kind, SequenceCheck.Run(shop, sequence)) with
        {
            Sequence = CountedFromOne(sequence),
            Objective = Names.Of(shop.CountsFlowTime ? SolveObjective.Flowtime : SolveObjective.Makespan),
        };

    private static Result VerifyOrdering(StaticProblem problem, Ordering ordering, int[] sequence)
    {
        var names = sequence.Select(job => ordering.Jobs.ElementAtOrDefault(job) ?? $"{job + 1}");
        return ResultOf(problem.Kind, SequenceCheck.Run(ordering, sequence)) with
        {
            Tour = [.. names.Select(name => NodeLabel.Of(problem, name))],
        };
    }

    private static Result VerifyShop(StaticProblem problem, Shop shop, double[][] starts) =>
        ResultOf(problem.Kind, ShopCheck.Run(shop, starts)) with
        {
            Starts = starts,
        };

    private static int[] CountedFromOne(int[] items) => Array.ConvertAll(items, item => item + 1);

    private static Result ResultOf(string kind, SchedulingVerdict verdict) =>
        new(kind, (double)verdict.Cost, verdict.Violations)
        {
            Schedule = verdict.Schedule,
            Placements = verdict.Placements,
        };
}
