using Dispatch.Contracts.Reading;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Scheduling.Checking;

/// <summary>The plain checker of the start times in a job or open shop.</summary>
internal static class ShopCheck
{
    /// <summary>Times that another program added up as doubles may be off by this much.</summary>
    private const decimal Tolerance = 1e-9m;

    /// <summary>
    /// <paramref name="starts"/> has a row for each job, with a time for each of its operations as listed.
    /// </summary>
    public static SchedulingVerdict Run(Shop shop, double[][] starts)
    {
        List<string> violations = [];
        var timed = ReadStarts(shop, starts, violations);
        foreach (var early in timed.Values.Where(item => item.Start < 0))
            violations.Add($"{Describe(shop, early)} starts before time 0");
        violations.AddRange(PrecedenceViolations(shop, timed));
        violations.AddRange(OverlapViolations(shop, timed.Values));

        var makespan = timed.Values.Select(item => item.End).DefaultIfEmpty().Max();
        return new SchedulingVerdict(makespan, [.. violations])
        {
            Schedule = [.. timed.Values.Select(item => BookingOf(shop, item))],
        };
    }

    /// <summary>The operations that have a start, by their number in the shop.</summary>
    private static Dictionary<int, TimedOperation> ReadStarts(Shop shop, double[][] starts, List<string> violations)
    {
        if (starts.Length != shop.Jobs.Length)
            violations.Add($"starts has {starts.Length} rows, but there are {shop.Jobs.Length} jobs");

        Dictionary<int, TimedOperation> timed = [];
        var operationsByJob = shop.ByJob(number => number);
        for (var job = 0; job < Math.Min(starts.Length, shop.Jobs.Length); job++)
        {
            var operations = operationsByJob[job];
            var times = starts[job];
            if (times.Length != operations.Length)
            {
                var name = Names.Quote(shop.Jobs[job]);
                violations.Add($"job {name} has {operations.Length} operations, but {times.Length} starts");
            }

            for (var step = 0; step < Math.Min(times.Length, operations.Length); step++)
            {
                // A double keeps only 15 digits on its way to a decimal, and a whole number may have 16.
                var start = double.IsInteger(times[step]) ? (long)times[step] : (decimal)times[step];
                timed[operations[step]] = new TimedOperation(shop.Operations[operations[step]], step, start);
            }
        }
        return timed;
    }

    private static IEnumerable<string> PrecedenceViolations(Shop shop, Dictionary<int, TimedOperation> timed)
    {
        foreach (var pair in shop.Precedences)
        {
            if (!timed.TryGetValue(pair.Before, out var before) || !timed.TryGetValue(pair.After, out var after))
                continue;
            if (after.StartsBeforeEndOf(before))
                yield return $"{Describe(shop, after)} starts before the end of {Describe(shop, before)}";
        }
    }

    private static IEnumerable<string> OverlapViolations(Shop shop, IEnumerable<TimedOperation> timed)
    {
        foreach (var (first, second) in Overlaps(timed, operation => operation.Machine))
        {
            var machine = Names.Quote(shop.Machines[first.Operation.Machine]);
            yield return $"machine {machine} runs {Describe(shop, first)} and {Describe(shop, second)} at once";
        }
        foreach (var (first, second) in Overlaps(timed, operation => operation.Job))
            yield return $"{Describe(shop, first)} overlaps {Describe(shop, second)}";
    }

    private static IEnumerable<(TimedOperation First, TimedOperation Second)> Overlaps(
        IEnumerable<TimedOperation> timed,
        Func<Operation, int> resourceOf
    )
    {
        var occupying = timed.Where(item => item.Operation.Duration > 0);
        foreach (var sharing in occupying.GroupBy(item => resourceOf(item.Operation)))
        {
            TimedOperation? lastToEnd = null;
            foreach (var item in sharing.OrderBy(item => item.Start))
            {
                if (lastToEnd is not null && item.StartsBeforeEndOf(lastToEnd))
                    yield return (lastToEnd, item);
                if (lastToEnd is null || item.End > lastToEnd.End)
                    lastToEnd = item;
            }
        }
    }

    private static string Describe(Shop shop, TimedOperation item)
    {
        var operation = item.Operation.Name is { } name ? Names.Quote(name) : $"{item.Step + 1}";
        var job = Names.Quote(shop.Jobs[item.Operation.Job]);
        return $"operation {operation} of job {job} ({(double)item.Start} to {(double)item.End})";
    }

    private static Booking BookingOf(Shop shop, TimedOperation item) =>
        new(shop.Jobs[item.Operation.Job], shop.Machines[item.Operation.Machine], (double)item.Start, (double)item.End)
        {
            Operation = item.Operation.Name,
        };

    /// <summary>An operation with its start. <paramref name="Step"/> is its place in its job, from 0.</summary>
    private sealed record TimedOperation(Operation Operation, int Step, decimal Start)
    {
        public decimal End => Start + (decimal)Operation.Duration;

        public bool StartsBeforeEndOf(TimedOperation other) => Start + Tolerance < other.End;
    }
}
