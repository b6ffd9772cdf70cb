using Dispatch.Contracts;

namespace Dispatch.Scheduling;

/// <summary>What a plain check found. The checks share no code with the searches, and sum in decimals, which are exact.</summary>
internal sealed record Verdict(decimal Cost, string[] Violations)
{
    public Booking[]? Schedule { get; init; }

    public Placement[]? Placements { get; init; }

    /// <summary>Says where a list of numbers, from 0, fails to hold each of <paramref name="names"/> once.</summary>
    public static IEnumerable<string> UnlessEachOnce(int[] listed, string[] names, string what) =>
        [
            .. listed
                .Where(item => item < 0 || item >= names.Length)
                .Select(item => $"the instance has no {what} {item + 1L}"),
            .. listed
                .Where(item => item >= 0 && item < names.Length)
                .CountBy(item => item)
                .Where(times => times.Value > 1)
                .Select(times => $"{what} {Names.Quote(names[times.Key])} is listed {times.Value} times"),
            .. Enumerable
                .Range(0, names.Length)
                .Except(listed)
                .Select(item => $"{what} {Names.Quote(names[item])} is missing"),
        ];
}

/// <summary>A job's time on a machine, which is null where there is only one. A set-up ends at <paramref name="Start"/>.</summary>
internal sealed record Booking(string Job, string? Machine, double Start, double End)
{
    public string? Operation { get; init; }

    public double? Setup { get; init; }

    public double? Tardiness { get; init; }
}

internal sealed record Placement(string Object, string Location);
