namespace Dispatch.Solving.Vroom;

/// <summary>
/// The rules that a route can break in VROOM's plan mode, in the order in which an answer lists them.
/// </summary>
internal enum VroomCause
{
    LeadTime,
    Delay,
    Load,
    MaxTasks,
    Skills,
    Precedence,
    MissingBreak,
    MaxTravelTime,
    MaxLoad,
    MaxDistance,
}

/// <summary>A broken rule. Only a missed window has a <paramref name="Duration"/>, in seconds.</summary>
internal sealed record VroomViolation(VroomCause Cause, long? Duration = null)
{
    /// <summary>Each cause once, with its durations added up.</summary>
    public static VroomViolation[] Merged(IEnumerable<VroomViolation> violations) =>
        [.. violations.GroupBy(violation => violation.Cause).OrderBy(group => group.Key).Select(AddUp)];

    private static VroomViolation AddUp(IGrouping<VroomCause, VroomViolation> group) =>
        new(group.Key, group.First().Duration is null ? null : group.Sum(violation => violation.Duration));
}
