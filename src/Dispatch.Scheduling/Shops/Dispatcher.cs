using System.Runtime.CompilerServices;

namespace Dispatch.Scheduling;

/// <summary>Builds a dense schedule: whatever can start soonest does, and among equals the operation whose machine and job have most work left.</summary>
internal static class Dispatcher
{
    /// <summary>Ready operations looked at for one choice, which keeps a huge open shop quick.</summary>
    private const int MostLooks = 1000;

    /// <summary><paramref name="appeal"/> multiplies each operation's urgency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Dense(ShopModel model, Func<int, double> appeal)
    {
        int[] waiting = model.Graph.Waiting();
        int[] order = new int[model.Count];
        long[] free = new long[model.Users.Length];
        long[] released = new long[model.Count];
        long[] left = Array.ConvertAll(model.Users, users => users.Sum(item => model.Durations[item]));
        double[] factors = [.. Enumerable.Range(0, model.Count).Select(appeal)];
        List<int> ready = [.. Enumerable.Range(0, model.Count).Where(item => waiting[item] == 0)];
        for (var step = 0; step < order.Length; step++)
        {
            var soonest = long.MaxValue;
            var mostUrgent = 0.0;
            var chosen = 0;
            for (int stride = 1 + ready.Count / MostLooks, at = step % stride; at < ready.Count; at += stride)
            {
                int item = ready[at];
                int machine = model.MachineOf[item];
                int job = model.JobOf[item];
                var start = Sequences.Later(released[item], Sequences.Later(free[machine], free[job]));
                if (start > soonest)
                    continue;
                var urgency = (left[machine] + left[job]) * factors[item];
                if (start < soonest || urgency > mostUrgent)
                {
                    soonest = start;
                    mostUrgent = urgency;
                    chosen = at;
                }
            }
            var taken = order[step] = ready[chosen];
            ready[chosen] = ready[^1];
            ready.RemoveAt(ready.Count - 1);
            var end = free[model.MachineOf[taken]] = free[model.JobOf[taken]] = soonest + model.Durations[taken];
            left[model.MachineOf[taken]] -= model.Durations[taken];
            left[model.JobOf[taken]] -= model.Durations[taken];
            foreach (var next in model.Graph.After[taken])
            {
                released[next] = Math.Max(released[next], end);
                if (--waiting[next] == 0)
                    ready.Add(next);
            }
        }
        return order;
    }
}
