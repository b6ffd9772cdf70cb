using Dispatch.Formats.Problems;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Formats.Scheduling;

/// <summary>Makes a flow, job or open shop of a file's numbers, given as a row for each job, and checks them.</summary>
internal static class ShopBuilder
{
    /// <summary>Each job has a duration on each machine, in the machines' order.</summary>
    public static SchedulingProblem FromDurations(string kind, FileNumber[][] durations)
    {
        static StatedOperation OnMachine(FileNumber duration, int machine) =>
            new(new FileNumber(duration.Line, machine + 1), duration);

        var jobs = Array.ConvertAll(durations, row => row.Select(OnMachine).ToArray());
        return Build(kind, jobs, machineCount: durations[0].Length);
    }

    public static SchedulingProblem FromDurationsAndMachines(
        string kind,
        FileNumber[][] durations,
        FileNumber[][] machines
    )
    {
        static StatedOperation[] JobOf(FileNumber[] machines, FileNumber[] durations) =>
            [.. machines.Zip(durations, (machine, duration) => new StatedOperation(machine, duration))];

        return Build(kind, [.. machines.Zip(durations, JobOf)], machineCount: durations[0].Length);
    }

    /// <summary>In each row, machines and durations take turns.</summary>
    public static SchedulingProblem FromPairs(string? kind, FileNumber[][] rows, int machineCount)
    {
        static StatedOperation[] JobOf(FileNumber[] row) =>
            [.. row.Chunk(2).Select(pair => new StatedOperation(pair[0], pair[1]))];

        return Build(kind, Array.ConvertAll(rows, JobOf), machineCount);
    }

    /// <summary>Unless a kind is named, jobs that all pass the machines in order make a flow shop.</summary>
    private static SchedulingProblem Build(string? kind, StatedOperation[][] stated, int machineCount)
    {
        var firstMachine = FirstMachineNumber(stated, machineCount);
        Operation[][] jobs = [.. stated.Select(CheckedJob)];
        var jobNames = SchedulingInstance.NumberedNames(jobs.Length);
        var machineNames = SchedulingInstance.NumberedNames(machineCount, firstMachine);

        var outOfOrder = Array.FindIndex(jobs, job => !PassesEveryMachineInOrder(job, machineCount));
        if (kind == "flowshop" && outOfOrder >= 0)
        {
            var line = stated[outOfOrder][0].Machine.Line;
            throw line.Error(
                $"job {outOfOrder + 1} does not pass every machine in order, so this is a jobshop, not a flowshop"
            );
        }
        if (kind is not ("jobshop" or "openshop") && outOfOrder < 0)
        {
            var durations = Array.ConvertAll(jobs, job => Array.ConvertAll(job, operation => operation.Duration));
            return new SchedulingProblem("flowshop", new FlowShop(jobNames, machineNames, durations));
        }

        Operation[] operations = [.. jobs.SelectMany(job => job)];
        return kind == "openshop"
            ? new SchedulingProblem("openshop", new Shop(jobNames, machineNames, operations, []))
            : new SchedulingProblem("jobshop", new Shop(jobNames, machineNames, operations, InListedOrder(operations)));

        Operation[] CheckedJob(StatedOperation[] job, int index) =>
            Array.ConvertAll(job, operation => operation.Checked(index, firstMachine, machineCount));
    }

    /// <summary>Machines count from 0, unless the numbers in use show that they count from 1.</summary>
    private static int FirstMachineNumber(StatedOperation[][] jobs, int machineCount)
    {
        var used = jobs.SelectMany(job => job).Select(operation => operation.Machine.Value).ToHashSet();
        return !used.Contains(0) && used.Contains(machineCount) ? 1 : 0;
    }

    private static bool PassesEveryMachineInOrder(Operation[] job, int machineCount) =>
        job.Select(operation => operation.Machine).SequenceEqual(Enumerable.Range(0, machineCount));

    /// <summary>Each operation follows the one before it in its job.</summary>
    private static Precedence[] InListedOrder(Operation[] operations)
    {
        List<Precedence> precedences = [];
        for (var at = 1; at < operations.Length; at++)
        {
            if (operations[at].Job == operations[at - 1].Job)
                precedences.Add(new Precedence(at - 1, at));
        }
        return [.. precedences];
    }

    /// <summary>An operation as the file states it, before any check.</summary>
    private readonly record struct StatedOperation(FileNumber Machine, FileNumber Duration)
    {
        public Operation Checked(int job, int firstMachine, int machineCount)
        {
            var machine = Machine.Whole($"a machine of job {job + 1}", firstMachine, firstMachine + machineCount - 1);
            return new Operation(job, machine - firstMachine, Duration.NotNegative($"a duration of job {job + 1}"));
        }
    }
}
