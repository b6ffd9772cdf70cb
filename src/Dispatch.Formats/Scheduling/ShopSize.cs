using Dispatch.Formats.TextFiles;

namespace Dispatch.Formats.Scheduling;

/// <summary>The numbers of jobs and machines with which a shop's file starts, and matrices of that size.</summary>
internal readonly record struct ShopSize(int Jobs, int Machines)
{
    private const int MostMachines = 100_000;

    public bool IsSquare => Jobs == Machines;

    /// <summary>The count of numbers in a matrix of jobs by machines.</summary>
    public long Cells => (long)Jobs * Machines;

    public static ShopSize Read(TextLine header)
    {
        if (header.Numbers() is not [var jobs, var machines, ..])
            throw header.Error("expected the numbers of jobs and machines");
        return new ShopSize(
            header.Whole(jobs, "the number of jobs", least: 1),
            header.Whole(machines, "the number of machines", least: 1, MostMachines)
        );
    }

    /// <summary>A matrix by job, from numbers that have a row for each job.</summary>
    public FileNumber[][] FromRowsOfJobs(NumberLines numbers, TextLine header) =>
        numbers.Matrix(Jobs, Machines, $"a matrix of {Jobs} jobs by {Machines} machines", header);

    /// <summary>A matrix by job, from numbers that have a row for each machine.</summary>
    public FileNumber[][] FromRowsOfMachines(NumberLines numbers, TextLine header)
    {
        var rows = numbers.Matrix(Machines, Jobs, $"a matrix of {Machines} machines by {Jobs} jobs", header);
        return [.. Enumerable.Range(0, Jobs).Select(job => Array.ConvertAll(rows, row => row[job]))];
    }
}
