using Dispatch.Routing.Problems;

namespace Dispatch.Live.Planning;

/// <summary>
/// Chooses the part of a fleet's work that one planner has. Each function gives the duty or job as that planner should
/// see it, or null if it belongs to another.
/// </summary>
internal sealed record WorkloadFilter(Func<Duty, Duty?> Duty, Func<Job, Job?> Job)
{
    public static WorkloadFilter All { get; } = new(duty => duty, job => job);
}
