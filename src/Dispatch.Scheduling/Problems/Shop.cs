namespace Dispatch.Scheduling.Problems;

/// <summary>
/// The general shop, at the least makespan: no two operations of one machine or of one job overlap, and any may have to
/// precede any other. A job shop chains each job's operations, and an open shop has no precedences. Operations are
/// listed job by job.
/// </summary>
internal sealed record Shop(string[] Jobs, string[] Machines, Operation[] Operations, Precedence[] Precedences)
    : SchedulingInstance
{
    public override double CostCeiling => Operations.Sum(operation => operation.Duration);

    /// <summary>A value for each operation, as one row for each job.</summary>
    public T[][] ByJob<T>(Func<int, T> valueOf)
    {
        var rows = Enumerable.Range(0, Operations.Length).ToLookup(at => Operations[at].Job);
        return [.. Enumerable.Range(0, Jobs.Length).Select(job => rows[job].Select(valueOf).ToArray())];
    }
}

/// <summary>
/// A job's work on one machine. An operation of no duration occupies neither its machine nor its job.
/// </summary>
internal sealed record Operation(int Job, int Machine, double Duration, string? Name = null);
