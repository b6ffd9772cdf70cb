using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Shops;

/// <summary>
/// Builds a dense (non-delay) schedule: whatever can start soonest does, and among equals the operation whose machine
/// and job have most work left.
/// </summary>
internal sealed class DenseScheduler
{
    /// <summary>Ready operations looked at for one choice, which keeps a huge open shop quick.</summary>
    private const int MostCandidates = 1000;

    private readonly ShopModel model;

    // By operation.
    private readonly double[] urgencyFactors;
    private readonly int[] waiting;
    private readonly long[] releasedAt;

    // By resource.
    private readonly long[] freeAt;
    private readonly long[] workLeft;

    /// <summary>The unscheduled operations whose predecessors are all scheduled.</summary>
    private readonly List<int> ready;

    private DenseScheduler(ShopModel model, Func<int, double> urgencyFactorOf)
    {
        this.model = model;
        urgencyFactors = [.. Enumerable.Range(0, model.Count).Select(urgencyFactorOf)];
        waiting = model.Graph.CountPredecessors();
        releasedAt = new long[model.Count];
        freeAt = new long[model.ResourceCount];
        workLeft = Array.ConvertAll(model.OperationsOf, users => users.Sum(item => model.Durations[item]));
        ready = [.. Enumerable.Range(0, model.Count).Where(item => waiting[item] == 0)];
    }

    /// <summary>
    /// Lists the operations as they are scheduled. <paramref name="urgencyFactorOf"/> multiplies each one's urgency.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Build(ShopModel model, Func<int, double> urgencyFactorOf)
    {
        var scheduler = new DenseScheduler(model, urgencyFactorOf);
        var order = new int[model.Count];
        for (var step = 0; step < order.Length; step++)
        {
            var (item, start) = scheduler.TakeNext(step);
            scheduler.Schedule(item, start);
            order[step] = item;
        }
        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Item, long Start) TakeNext(int step)
    {
        // Locals keep the loop from reading fields.
        var candidates = CollectionsMarshal.AsSpan(ready);
        var machineOf = model.MachineOf;
        var jobOf = model.JobOf;
        var free = freeAt;

        var soonest = long.MaxValue;
        var greatestUrgency = 0.0;
        var chosen = 0;
        var stride = 1 + candidates.Length / MostCandidates;
        for (var at = step % stride; at < candidates.Length; at += stride)
        {
            var item = candidates[at];
            var machine = machineOf[item];
            var job = jobOf[item];
            var start = Branchless.Max(releasedAt[item], Branchless.Max(free[machine], free[job]));
            if (start > soonest)
                continue;

            var urgency = (workLeft[machine] + workLeft[job]) * urgencyFactors[item];
            if (start < soonest || urgency > greatestUrgency)
            {
                soonest = start;
                greatestUrgency = urgency;
                chosen = at;
            }
        }

        var taken = ready[chosen];
        ready[chosen] = ready[^1];
        ready.RemoveAt(ready.Count - 1);
        return (taken, soonest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Schedule(int item, long start)
    {
        var duration = model.Durations[item];
        var end = start + duration;
        freeAt[model.MachineOf[item]] = end;
        freeAt[model.JobOf[item]] = end;
        workLeft[model.MachineOf[item]] -= duration;
        workLeft[model.JobOf[item]] -= duration;

        foreach (var next in model.Graph.Successors[item])
        {
            releasedAt[next] = Math.Max(releasedAt[next], end);
            waiting[next]--;
            if (waiting[next] == 0)
                ready.Add(next);
        }
    }
}
