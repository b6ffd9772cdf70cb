using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Scheduling;

namespace Dispatch.Solving;

/// <summary>Makes a checked result of an assignment, a sequence or start times.</summary>
internal static class SchedulingSolver
{
    public static SchedulingInstance InstanceFor(StaticProblem problem, SolveObjective? objective) =>
        (((SchedulingProblem)problem).Instance, objective) switch
        {
            (OneMachine machine, SolveObjective.Tardiness) => machine with
            {
                Weights = Array.ConvertAll(machine.Weights, _ => 1.0),
            },
            (FlowShop shop, SolveObjective.Flowtime) => shop with { CountsFlowTime = true },
            var (instance, _) => instance,
        };

    public static Result Verify(StaticProblem problem, Solution solution, SolveObjective? objective)
    {
        objective ??= solution.Objective;
        var items = solution.Items;
        int[] fromOne = [.. items.Select(item => item + 1)];
        return InstanceFor(problem, objective) switch
        {
            Qap qap => VerifyAssignment(qap, solution),
            OneMachine machine => Of(problem.Kind, SequenceCheck.Run(machine, items)) with
            {
                Sequence = fromOne,
                Objective = Names.Of(
                    objective == SolveObjective.Tardiness ? SolveObjective.Tardiness : SolveObjective.WeightedTardiness
                ),
            },
            FlowShop shop => Of(problem.Kind, SequenceCheck.Run(shop, items)) with
            {
                Sequence = fromOne,
                Objective = Names.Of(shop.CountsFlowTime ? SolveObjective.Flowtime : SolveObjective.Makespan),
            },
            Ordering ordering => Of(problem.Kind, SequenceCheck.Run(ordering, items)) with
            {
                Tour =
                [
                    .. items.Select(item =>
                        Solver.Show(problem, ordering.Jobs.ElementAtOrDefault(item) ?? $"{item + 1}")
                    ),
                ],
            },
            var shop => Of(problem.Kind, ShopCheck.Run((Shop)shop, solution.Starts)) with { Starts = solution.Starts },
        };
    }

    /// <summary>A few of QAPLIB's solution files list each location's object. Their stated cost gives them away.</summary>
    private static Result VerifyAssignment(Qap qap, Solution solution)
    {
        var result = Check(solution.Items);
        if (
            !solution.MayBeInverse
            || !result.Feasible
            || result.Cost == solution.Cost
            || qap.Objects.Length != qap.Locations.Length
        )
            return result;
        var inverse = Check(solution.Items.Positions());
        return inverse.Cost == solution.Cost
            ? inverse with
            {
                Note =
                    $"The file lists each location's object, and was read so. As each object's location it would cost {result.Cost}.",
            }
            : result;

        Result Check(int[] locations) =>
            Of("qap", AssignmentCheck.Run(qap, locations)) with
            {
                Assignment = [.. locations.Select(location => location + 1)],
            };
    }

    private static Result Of(string kind, Verdict verdict) =>
        new(kind, (double)verdict.Cost, verdict.Violations)
        {
            Schedule = verdict.Schedule,
            Placements = verdict.Placements,
        };
}
