using Dispatch.Contracts;

namespace Dispatch.Scheduling;

/// <summary>Works through a sequence of jobs, starting each as early as it can.</summary>
internal static class SequenceCheck
{
    public static Verdict Run(OneMachine machine, int[] sequence)
    {
        List<Booking> schedule = [];
        decimal now = 0;
        decimal cost = 0;
        foreach (var job in Known(sequence, machine.Jobs))
        {
            var end = now + (decimal)machine.Durations[job];
            var tardiness = Math.Max(0, end - (decimal)machine.Dues[job]);
            schedule.Add(
                new Booking(machine.Jobs[job], null, (double)now, (double)end) { Tardiness = (double)tardiness }
            );
            cost += (decimal)machine.Weights[job] * tardiness;
            now = end;
        }
        return new Verdict(cost, [.. Verdict.UnlessEachOnce(sequence, machine.Jobs, "job")])
        {
            Schedule = [.. schedule],
        };
    }

    public static Verdict Run(FlowShop shop, int[] sequence)
    {
        List<Booking> schedule = [];
        var free = new decimal[shop.Machines.Length];
        decimal flowTime = 0;
        foreach (var job in Known(sequence, shop.Jobs))
        {
            decimal ready = 0;
            for (var machine = 0; machine < free.Length; machine++)
            {
                var start = Math.Max(ready, free[machine]);
                ready = free[machine] = start + (decimal)shop.Durations[job][machine];
                schedule.Add(new Booking(shop.Jobs[job], shop.Machines[machine], (double)start, (double)ready));
            }
            flowTime += ready;
        }
        return new Verdict(
            shop.CountsFlowTime ? flowTime : free[^1],
            [.. Verdict.UnlessEachOnce(sequence, shop.Jobs, "job")]
        )
        {
            Schedule = [.. schedule],
        };
    }

    public static Verdict Run(Ordering ordering, int[] sequence)
    {
        List<Booking> schedule = [];
        Dictionary<int, int> position = [];
        decimal now = 0;
        int? previous = null;
        foreach (var job in Known(sequence, ordering.Jobs))
        {
            var setup = previous is { } before ? ordering.Setups[before][job] : ordering.FirstSetups[job];
            var start = now + (decimal)setup;
            now = start + (decimal)ordering.Durations[job];
            schedule.Add(new Booking(ordering.Jobs[job], null, (double)start, (double)now) { Setup = setup });
            position[job] = position.Count;
            previous = job;
        }
        string[] violations =
        [
            .. Verdict.UnlessEachOnce(sequence, ordering.Jobs, "job"),
            .. ordering
                .Precedences.Where(pair => Gap(pair) < 0)
                .Select(pair => $"job {Name(pair.Before)} must come before job {Name(pair.After)}"),
            .. ordering
                .Adjacent.Where(pair => Gap(pair) is not (null or 1))
                .Select(pair => $"job {Name(pair.After)} must come straight after job {Name(pair.Before)}"),
        ];
        return new Verdict(now, violations) { Schedule = [.. schedule] };

        int? Gap(Precedence pair) =>
            position.TryGetValue(pair.Before, out var first) && position.TryGetValue(pair.After, out var second)
                ? second - first
                : null;

        string Name(int job) => Names.Quote(ordering.Jobs[job]);
    }

    private static IEnumerable<int> Known(int[] sequence, string[] jobs) =>
        sequence.Where(job => job >= 0 && job < jobs.Length).Distinct();
}
