using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>
/// Places a route's breaks so that it ends earliest, by dynamic programming over the breaks taken so far.
/// Slot 2k is before driving to the k-th node, and slot 2k + 1 is on arriving there.
/// </summary>
internal sealed class BreakPlacer(RouteModel model, LegTimer timer)
{
    private int[] slots = [];
    private double[] earliest = [];
    private bool[] takenAt = [];

    /// <summary>The slot of each break.</summary>
    public ReadOnlySpan<int> Slots => slots;

    /// <summary>Makes a committed stop late only if no placing avoids that.</summary>
    public bool Place(int route, ReadOnlySpan<int> nodes, double leave, LoadWalker loads) =>
        Place(route, nodes, leave, loads, lenient: false)
        || (model.Routes[route].Picky && Place(route, nodes, leave, loads, lenient: true));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Place(int route, ReadOnlySpan<int> nodes, double leave, LoadWalker loads, bool lenient)
    {
        var duty = model.Duties[route];
        int count = duty.Breaks.Length;
        int slotCount = 2 * nodes.Length + 2;
        if (slots.Length < count)
        {
            slots = new int[count];
            earliest = new double[count + 1];
        }
        if (takenAt.Length < slotCount * count)
            takenAt = new bool[2 * slotCount * count];
        var times = earliest.AsSpan(0, count + 1);
        times.Fill(double.PositiveInfinity);
        times[0] = leave;

        var previous = model.Routes[route].Start;
        var afterStop = duty.Duty.AfterStop;
        for (var at = 0; at <= nodes.Length; at++)
        {
            var node = at < nodes.Length ? nodes[at] : model.Routes[route].End;
            ref readonly Site from = ref model.Sites[previous];
            ref readonly Site site = ref model.Sites[node];
            Offer(duty, times, 2 * at);
            var seconds = model.Metric.Length(from.Point, site.Point) * duty.Pace;
            foreach (ref var time in times)
            {
                var arrival = timer.Arrival(from.Point, site.Point, seconds, time);
                if (arrival < double.PositiveInfinity || at < nodes.Length || !duty.Underway)
                    time = arrival;
            }
            Offer(duty, times, 2 * at + 1);
            if (at == nodes.Length)
                break;

            var stop = site.IsStop ? model.Stops[node] : null;
            var setup =
                stop is null || (afterStop && model.Metric.IsSamePlace(from.Point, site.Point)) ? 0 : stop.Setup;
            foreach (ref var time in times)
            {
                double late = 0;
                time =
                    (
                        stop is null
                            ? Math.Max(time, loads.ReleaseAt(at))
                            : StopRules.Start(stop.Windows, stop.MaxLate, time, out late, out _)
                    )
                    + site.Service
                    + setup;
                if (stop is not null && late > stop.MaxLate && !(lenient && stop.IsCommitted))
                    time = double.PositiveInfinity;
            }
            previous = node;
            afterStop = stop is not null;
        }
        if (times[count] == double.PositiveInfinity)
            return false;

        for (int pause = count - 1, slot = slotCount - 1; pause >= 0; pause--)
        {
            while (!takenAt[slot * count + pause])
                slot--;
            slots[pause] = slot;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(DutyRules duty, Span<double> times, int slot)
    {
        for (var pause = 0; pause < duty.Breaks.Length; pause++)
        {
            var done =
                StopRules.Start(duty.Breaks[pause].Windows, 0, times[pause], out var late, out _)
                + duty.Breaks[pause].Service;
            // A tie goes to the later slot, which leaves the stops before it as early as they can be.
            var taken = late == 0 && done < double.PositiveInfinity && done <= StopRules.Loosen(times[pause + 1]);
            if (takenAt[slot * duty.Breaks.Length + pause] = taken)
                times[pause + 1] = done;
        }
    }
}
