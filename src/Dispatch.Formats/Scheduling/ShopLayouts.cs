using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Formats.Scheduling;

/// <summary>
/// Works out what follows a shop's line of jobs and machines: pairs of machine and duration, one matrix of durations,
/// or that and a matrix of machines.
/// </summary>
internal sealed class ShopLayouts
{
    /// <summary>Taillard's header has the jobs, the machines, a seed and two bounds.</summary>
    public const int TaillardHeaderLength = 5;

    /// <summary>Pairs take twice the numbers of a matrix. A count that fits neither is taken for the nearer.</summary>
    private const double MostNumbersPerCell = 1.5;

    private readonly TextLine header;
    private readonly ShopSize size;
    private readonly NumberLines body;

    /// <summary>The kind that <c>--problem</c> names, if any.</summary>
    private readonly string? namedKind;

    private ShopLayouts(TextLine[] lines, string? namedKind)
    {
        header = lines[0];
        size = ShopSize.Read(header);
        body = new NumberLines(lines[1..]);
        this.namedKind = namedKind;
    }

    private FileNumber[][] Rows => body.Rows;

    public static SchedulingProblem Read(TextLine[] lines, string? namedKind)
    {
        var layouts = new ShopLayouts(lines, namedKind);
        if (layouts.HasTwoMatrices())
            return layouts.ReadTwoMatrices();
        return layouts.HasOneMatrix() ? layouts.ReadOneMatrix() : layouts.ReadPairs();
    }

    private bool HasTwoMatrices() =>
        Rows.Length == 2L * size.Jobs
        && Rows.All(row => row.Length == size.Machines)
        && Rows[size.Jobs..].All(ListsEveryMachine);

    private bool HasOneMatrix()
    {
        var couldBePairs = CouldBePairs();
        if (body.All.Length == size.Cells)
            return !(namedKind == "jobshop" && couldBePairs);
        if (couldBePairs || namedKind == "jobshop")
            return false;

        // The count is wrong for a matrix. If it looks like one all the same, a matrix's error is the more useful.
        var hasRowsOfJobs = body.HasMostlyRowsOf(size.Machines);
        var hasRowsOfMachines = Rows.Length <= size.Machines && body.HasMostlyRowsOf(size.Jobs);
        return body.All.Length <= MostNumbersPerCell * size.Cells && (hasRowsOfJobs || hasRowsOfMachines);
    }

    private bool CouldBePairs() => Rows.Length == size.Jobs && Rows.All(CouldBePairs);

    private bool CouldBePairs(FileNumber[] row) =>
        row.Length % 2 == 0 && row.Chunk(2).All(pair => CouldBeMachine(pair[0]));

    /// <summary>Machines may count from 0 or from 1.</summary>
    private bool CouldBeMachine(FileNumber number) => number.Value >= 0 && number.Value <= size.Machines;

    private bool ListsEveryMachine(FileNumber[] row) =>
        row.All(CouldBeMachine) && row.DistinctBy(number => number.Value).Count() == size.Machines;

    private SchedulingProblem ReadTwoMatrices()
    {
        var kind = namedKind ?? throw NumberLines.Ambiguous(header, "jobshop", "openshop");
        return ShopBuilder.FromDurationsAndMachines(kind, Rows[..size.Jobs], Rows[size.Jobs..]);
    }

    /// <summary>A row for each machine makes a flow shop. With a row for each job, the kind must be named.</summary>
    private SchedulingProblem ReadOneMatrix()
    {
        var fitsRowsOfJobs = Rows.Length == size.Jobs && Rows[0].Length == size.Machines;
        var fitsRowsOfMachines = Rows.Length == size.Machines && Rows[0].Length == size.Jobs;

        // A square matrix fits both ways, and needs some other sign of a flow shop.
        var isNamedFlowShop = namedKind == "flowshop";
        var hasTaillardHeader = header.Words.Length == TaillardHeaderLength;
        var hasRowsOfMachines = fitsRowsOfMachines && (!size.IsSquare || isNamedFlowShop || hasTaillardHeader);

        var readsByMachine = hasRowsOfMachines || (isNamedFlowShop && !fitsRowsOfJobs);
        var durations = readsByMachine ? size.FromRowsOfMachines(body, header) : size.FromRowsOfJobs(body, header);
        if (namedKind is null && !hasRowsOfMachines)
        {
            string[] readings = CouldBePairs() ? ["openshop", "flowshop", "jobshop"] : ["openshop", "flowshop"];
            throw NumberLines.Ambiguous(header, readings);
        }
        return ShopBuilder.FromDurations(namedKind ?? "flowshop", durations);
    }

    /// <summary>With a line for each job, jobs may differ in length. Otherwise each has a pair a machine.</summary>
    private SchedulingProblem ReadPairs()
    {
        var what = $"a shop of {size.Jobs} jobs with {size.Machines} pairs of machine and duration";
        var jobs = Rows.Length == size.Jobs ? Rows : body.Matrix(size.Jobs, 2 * size.Machines, what, header);
        if (Array.Find(jobs, row => row.Length % 2 == 1) is { } odd)
            throw odd[0].Error($"this job has {odd.Length} numbers; expected pairs of machine and duration");
        return ShopBuilder.FromPairs(namedKind, jobs, size.Machines);
    }
}
