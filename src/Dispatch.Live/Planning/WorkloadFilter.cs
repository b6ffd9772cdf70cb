using Dispatch.Routing.Problems;

namespace Dispatch.Live.Planning;

/// <summary>
/// Chooses the part of a fleet's work that one planner has. Each function gives the duty or job as that planner should
/// see it, or null if it belongs to another.
/// </summary>
internal sealed record WorkloadFilter(Func<Duty, Duty?> Duty, Func<Job, Job?> Job)
{
    public static WorkloadFilter All { get; } = new(duty => duty, job => job);

    /// <summary>
    /// A filter may read more than the facts. This names the vehicles and orders for which that has changed since the
    /// last call, or gives null if it may have for any.
    /// </summary>
    public Func<(HashSet<string> Vehicles, HashSet<string> Orders)?> TakeMoved { get; init; } = () => ([], []);

    /// <summary>Whether the filter makes the same of this duty, however long its vehicle stands ready.</summary>
    public Func<Duty, bool> HidesWaiting { get; init; } = _ => false;

    /// <summary>If given, the vehicles that may not lag, since time alone can pass them to another planner.</summary>
    public Func<string, bool>? MustKeepTime { get; init; }

    /// <summary>Whether a job that is kept out will be let through later.</summary>
    public Func<Job, bool> IsWaiting { get; init; } = _ => false;
}
