using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>A shop's numbers after its line of jobs and machines: pairs of machine and duration, one matrix of durations, or that and a matrix of machines.</summary>
internal static class ShopLayouts
{
    private const int MostMachines = 100_000;

    public static (int Jobs, int Machines) Size(TextLine header) =>
        header.Numbers() is [var jobs, var machines, ..]
            ? (
                header.Whole(jobs, "the number of jobs", 1),
                header.Whole(machines, "the number of machines", 1, MostMachines)
            )
            : throw header.Error("expected the numbers of jobs and machines");

    public static SchedulingProblem Read(TextLine[] lines, string? named)
    {
        var header = lines[0];
        var (jobs, machines) = Size(header);
        var body = new NumberLines(lines[1..]);
        var rows = body.Rows;
        var cells = (long)jobs * machines;
        if (
            rows.Length == 2L * jobs
            && rows.All(row => row.Length == machines)
            && rows[jobs..].All(row => IsRoute(row, machines))
        )
            return OfMatrices(
                named ?? throw NumberLines.Ambiguous(header, "jobshop", "openshop"),
                rows[..jobs],
                rows[jobs..]
            );

        var couldBePairs =
            rows.Length == jobs
            && rows.All(row =>
                row.Length % 2 == 0
                && row.Where((_, at) => at % 2 == 0).All(cell => cell.Value >= 0 && cell.Value <= machines)
            );
        var isMatrix = body.Cells.Length == cells && (named != "jobshop" || !couldBePairs);
        var hasMatrixRows =
            rows.Count(row => row.Length == machines) * 2 >= rows.Length
            || (rows.Length <= machines && rows.Count(row => row.Length == jobs) * 2 >= rows.Length);
        if (!isMatrix && (couldBePairs || named == "jobshop" || body.Cells.Length > 1.5 * cells || !hasMatrixRows))
            return OfPairs(named, body, jobs, machines, header);

        var byMachine =
            rows.Length == machines
            && rows[0].Length == jobs
            && (jobs != machines || named == "flowshop" || header.Words.Length == 5);
        var byJob = rows.Length == jobs && rows[0].Length == machines;
        var durations =
            byMachine || (named == "flowshop" && !byJob)
                ? RowsOfMachines(body, jobs, machines, header)
                : body.Matrix(jobs, machines, $"a matrix of {jobs} jobs by {machines} machines", header);
        if (named is null && !byMachine)
            throw NumberLines.Ambiguous(
                header,
                couldBePairs ? ["openshop", "flowshop", "jobshop"] : ["openshop", "flowshop"]
            );
        return OfMatrix(named ?? "flowshop", durations);
    }

    /// <summary>Durations by job, from a matrix with a row for each machine.</summary>
    public static Figure[][] RowsOfMachines(NumberLines body, int jobs, int machines, TextLine header)
    {
        var rows = body.Matrix(machines, jobs, $"a matrix of {machines} machines by {jobs} jobs", header);
        return [.. Enumerable.Range(0, jobs).Select(job => Array.ConvertAll(rows, row => row[job]))];
    }

    public static SchedulingProblem OfMatrix(string kind, Figure[][] durations) =>
        Build(
            kind,
            [
                .. durations.Select(row =>
                    row.Select((cell, machine) => (cell with { Value = machine + 1 }, cell)).ToArray()
                ),
            ],
            durations[0].Length
        );

    public static SchedulingProblem OfMatrices(string kind, Figure[][] durations, Figure[][] machines) =>
        Build(
            kind,
            [.. machines.Zip(durations, (visited, times) => visited.Zip(times).ToArray())],
            durations[0].Length
        );

    private static bool IsRoute(Figure[] row, int machines) =>
        row.All(cell => cell.Value >= 0 && cell.Value <= machines)
        && row.DistinctBy(cell => cell.Value).Count() == machines;

    /// <summary>With a line for each job, jobs may differ in length. Otherwise each has a pair for every machine.</summary>
    private static SchedulingProblem OfPairs(string? named, NumberLines body, int jobs, int machines, TextLine header)
    {
        var rows =
            body.Rows.Length == jobs
                ? body.Rows
                : body.Matrix(
                    jobs,
                    2 * machines,
                    $"a shop of {jobs} jobs with {machines} pairs of machine and duration",
                    header
                );
        if (Array.Find(rows, row => row.Length % 2 == 1) is { } odd)
            throw odd[0].Line.Error($"this job has {odd.Length} numbers; expected pairs of machine and duration");
        return Build(
            named,
            [.. rows.Select(row => row.Chunk(2).Select(pair => (pair[0], pair[1])).ToArray())],
            machines
        );
    }

    /// <summary>Unless a kind is named, jobs that all pass the machines in order make a flow shop.</summary>
    private static SchedulingProblem Build(string? kind, (Figure Machine, Figure Duration)[][] routes, int machineCount)
    {
        var numbers = routes.SelectMany(route => route).Select(step => step.Machine.Value).ToHashSet();
        var first = !numbers.Contains(0) && numbers.Contains(machineCount) ? 1 : 0;
        Operation[][] jobs =
        [
            .. routes.Select(
                (route, job) =>
                    Array.ConvertAll(route, step => new Operation(
                        job,
                        step.Machine.Whole($"a machine of job {job + 1}", first, machineCount - 1 + first) - first,
                        step.Duration.Amount($"a duration of job {job + 1}")
                    ))
            ),
        ];
        var names = SchedulingInstance.Numbered(jobs.Length);
        var machines = SchedulingInstance.Numbered(machineCount, first);

        var stray = Array.FindIndex(jobs, job =>
            !job.Select(operation => operation.Machine).SequenceEqual(Enumerable.Range(0, machineCount))
        );
        if (kind == "flowshop" && stray >= 0)
            throw routes[stray]
                [0]
                .Machine.Line.Error(
                    $"job {stray + 1} does not pass every machine in order, so this is a jobshop, not a flowshop"
                );
        if (kind is not ("jobshop" or "openshop") && stray < 0)
            return new SchedulingProblem(
                "flowshop",
                new FlowShop(
                    names,
                    machines,
                    Array.ConvertAll(jobs, job => Array.ConvertAll(job, operation => operation.Duration))
                )
            );

        Operation[] operations = [.. jobs.SelectMany(job => job)];
        Precedence[] chains =
        [
            .. Enumerable
                .Range(1, operations.Length - 1)
                .Where(at => operations[at].Job == operations[at - 1].Job)
                .Select(at => new Precedence(at - 1, at)),
        ];
        return kind == "openshop"
            ? new SchedulingProblem(kind, new Shop(names, machines, operations, []))
            : new SchedulingProblem("jobshop", new Shop(names, machines, operations, chains));
    }
}
