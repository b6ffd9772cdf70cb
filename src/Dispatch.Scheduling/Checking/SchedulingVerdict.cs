namespace Dispatch.Scheduling.Checking;

/// <summary>
/// What a plain checker found. The checkers share no code with the searches, and sum in decimals, which are exact.
/// </summary>
internal sealed record SchedulingVerdict(decimal Cost, string[] Violations)
{
    public Booking[]? Schedule { get; init; }

    public Placement[]? Placements { get; init; }
}

/// <summary>
/// A job's time on a machine, which is null where there is only one. A set-up ends at <paramref name="Start"/>.
/// </summary>
internal sealed record Booking(string Job, string? Machine, double Start, double End)
{
    public string? Operation { get; init; }

    public double? Setup { get; init; }

    public double? Tardiness { get; init; }
}

/// <summary>An object and its location, by name.</summary>
internal sealed record Placement(string Object, string Location);
