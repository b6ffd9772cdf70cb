using Dispatch.Routing.Problems;

namespace Dispatch.Live.Planning;

/// <summary>What one update did to a <see cref="Workload"/>.</summary>
/// <param name="Vehicles">Those that were worked out again or removed, whether or not their duties differ.</param>
/// <param name="Duties">The duties that came, changed or went.</param>
internal sealed record WorkloadChanges(HashSet<string> Vehicles, List<DutyChange> Duties)
{
    /// <summary>It added a job for an order that is not new, such as one from another planner.</summary>
    public bool HasRegainedJob { get; init; }
}

/// <summary>A duty that came has nothing <paramref name="Before"/>, and one that went nothing after.</summary>
internal sealed record DutyChange(Duty? Before, Duty? After)
{
    public DutyKey Key => (After ?? Before)!.Key;
}
