using Dispatch.Contracts;

namespace Dispatch.Scheduling;

internal static class ShopCheck
{
    /// <summary>Times that another program added up as doubles may be off by this much.</summary>
    private const decimal Slack = 1e-9m;

    /// <summary><paramref name="starts"/> has a row for each job, with a time for each of its operations as listed.</summary>
    public static Verdict Run(Shop shop, double[][] starts)
    {
        List<string> violations = [];
        if (starts.Length != shop.Jobs.Length)
            violations.Add($"starts has {starts.Length} rows, but there are {shop.Jobs.Length} jobs");
        Dictionary<int, Timed> timed = [];
        foreach (var (job, (operations, times)) in shop.ByJob(at => at).Zip(starts).Index())
        {
            if (times.Length != operations.Length)
                violations.Add(
                    $"job {Names.Quote(shop.Jobs[job])} has {operations.Length} operations, but {times.Length} starts"
                );
            foreach (var (step, (at, time)) in operations.Zip(times).Index())
                timed[at] = new Timed(shop.Operations[at], step, double.IsInteger(time) ? (long)time : (decimal)time);
        }

        violations.AddRange(
            timed.Values.Where(item => item.Start < 0).Select(item => $"{Describe(item)} starts before time 0")
        );
        foreach (var pair in shop.Precedences)
        {
            if (
                timed.TryGetValue(pair.Before, out var before)
                && timed.TryGetValue(pair.After, out var after)
                && after.Start + Slack < before.End
            )
                violations.Add($"{Describe(after)} starts before the end of {Describe(before)}");
        }
        violations.AddRange(
            Overlaps(timed.Values, operation => operation.Machine)
                .Select(pair =>
                    $"machine {Names.Quote(shop.Machines[pair.First.Operation.Machine])} runs {Describe(pair.First)} and {Describe(pair.Second)} at once"
                )
        );
        violations.AddRange(
            Overlaps(timed.Values, operation => operation.Job)
                .Select(pair => $"{Describe(pair.First)} overlaps {Describe(pair.Second)}")
        );

        return new Verdict(timed.Values.Select(item => item.End).DefaultIfEmpty().Max(), [.. violations])
        {
            Schedule =
            [
                .. timed.Values.Select(item => new Booking(
                    shop.Jobs[item.Operation.Job],
                    shop.Machines[item.Operation.Machine],
                    (double)item.Start,
                    (double)item.End
                )
                {
                    Operation = item.Operation.Name,
                }),
            ],
        };

        string Describe(Timed item) =>
            $"operation {(item.Operation.Name is { } name ? Names.Quote(name) : item.Step + 1)} of job {Names.Quote(shop.Jobs[item.Operation.Job])} ({(double)item.Start} to {(double)item.End})";
    }

    private static IEnumerable<(Timed First, Timed Second)> Overlaps(
        IEnumerable<Timed> all,
        Func<Operation, int> resourceOf
    )
    {
        foreach (
            var sharing in all.Where(item => item.Operation.Duration > 0).GroupBy(item => resourceOf(item.Operation))
        )
        {
            Timed? latest = null;
            foreach (var item in sharing.OrderBy(item => item.Start))
            {
                if (item.Start + Slack < latest?.End)
                    yield return (latest, item);
                if (latest is null || item.End > latest.End)
                    latest = item;
            }
        }
    }

    private sealed record Timed(Operation Operation, int Step, decimal Start)
    {
        public decimal End => Start + (decimal)Operation.Duration;
    }
}
