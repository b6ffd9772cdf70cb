using Dispatch.Contracts.Reading;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Scheduling.Checking;

/// <summary>The plain checker of a sequence of jobs. It starts each job as early as it can.</summary>
internal static class SequenceCheck
{
    public static SchedulingVerdict Run(OneMachine machine, int[] sequence)
    {
        List<Booking> schedule = [];
        decimal now = 0;
        decimal cost = 0;
        foreach (var job in KnownJobs(sequence, machine.Jobs))
        {
            var end = now + (decimal)machine.Durations[job];
            var tardiness = Math.Max(0, end - (decimal)machine.Dues[job]);
            schedule.Add(
                new Booking(machine.Jobs[job], null, (double)now, (double)end) { Tardiness = (double)tardiness }
            );
            cost += (decimal)machine.Weights[job] * tardiness;
            now = end;
        }
        return new SchedulingVerdict(cost, [.. ListingViolations(sequence, machine.Jobs)]) { Schedule = [.. schedule] };
    }

    public static SchedulingVerdict Run(FlowShop shop, int[] sequence)
    {
        List<Booking> schedule = [];
        var freeAt = new decimal[shop.Machines.Length];
        decimal flowTime = 0;
        foreach (var job in KnownJobs(sequence, shop.Jobs))
        {
            decimal end = 0;
            for (var machine = 0; machine < freeAt.Length; machine++)
            {
                var start = Math.Max(end, freeAt[machine]);
                end = start + (decimal)shop.Durations[job][machine];
                freeAt[machine] = end;
                schedule.Add(new Booking(shop.Jobs[job], shop.Machines[machine], (double)start, (double)end));
            }
            flowTime += end;
        }

        var cost = shop.CountsFlowTime ? flowTime : freeAt[^1];
        return new SchedulingVerdict(cost, [.. ListingViolations(sequence, shop.Jobs)]) { Schedule = [.. schedule] };
    }

    public static SchedulingVerdict Run(Ordering ordering, int[] sequence)
    {
        var jobs = KnownJobs(sequence, ordering.Jobs);
        List<Booking> schedule = [];
        decimal now = 0;
        foreach (var (at, job) in jobs.Index())
        {
            var setup = at == 0 ? ordering.FirstSetups[job] : ordering.Setups[jobs[at - 1]][job];
            var start = now + (decimal)setup;
            now = start + (decimal)ordering.Durations[job];
            schedule.Add(new Booking(ordering.Jobs[job], null, (double)start, (double)now) { Setup = setup });
        }

        string[] violations = [.. ListingViolations(sequence, ordering.Jobs), .. OrderViolations(ordering, jobs)];
        return new SchedulingVerdict(now, violations) { Schedule = [.. schedule] };
    }

    /// <summary>The sequence without repeats, and without numbers that are no job.</summary>
    private static int[] KnownJobs(int[] sequence, string[] names) =>
        [.. sequence.Where(job => IsKnown(job, names)).Distinct()];

    private static bool IsKnown(int job, string[] names) => job >= 0 && job < names.Length;

    /// <summary>Says where a sequence fails to hold each job once.</summary>
    private static IEnumerable<string> ListingViolations(int[] sequence, string[] names)
    {
        foreach (var job in sequence.Where(job => !IsKnown(job, names)))
            yield return $"the instance has no job {job + 1L}";

        foreach (var (job, times) in sequence.CountBy(job => job))
        {
            if (IsKnown(job, names) && times > 1)
                yield return $"job {Names.Quote(names[job])} is listed {times} times";
        }

        foreach (var job in Enumerable.Range(0, names.Length).Except(sequence))
            yield return $"job {Names.Quote(names[job])} is missing";
    }

    private static IEnumerable<string> OrderViolations(Ordering ordering, int[] jobs)
    {
        var positions = jobs.Index().ToDictionary(job => job.Item, job => job.Index);
        foreach (var pair in ordering.Precedences.Where(pair => Gap(pair) < 0))
            yield return $"job {Name(pair.Before)} must come before job {Name(pair.After)}";
        foreach (var pair in ordering.Adjacent.Where(pair => Gap(pair) is not (null or 1)))
            yield return $"job {Name(pair.After)} must come straight after job {Name(pair.Before)}";

        // Null if either job is missing, which is a violation of its own.
        int? Gap(Precedence pair) =>
            positions.TryGetValue(pair.Before, out var first) && positions.TryGetValue(pair.After, out var second)
                ? second - first
                : null;

        string Name(int job) => Names.Quote(ordering.Jobs[job]);
    }
}
