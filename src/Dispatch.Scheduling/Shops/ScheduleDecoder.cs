using System.Runtime.CompilerServices;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Shops;

/// <summary>
/// Turns a list of operations into start times. Each in turn takes the first gap that its machine and job both leave.
/// </summary>
internal static class ScheduleDecoder
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long[] Starts(ShopModel model, ReadOnlySpan<int> items)
    {
        var starts = new long[model.Count];
        var durations = model.Durations;

        // Each resource's operations so far, by start, in its own part of one array.
        var booked = new int[2 * model.Count];
        var counts = new int[model.ResourceCount];
        var offsets = new int[model.ResourceCount];
        for (var resource = 1; resource < offsets.Length; resource++)
            offsets[resource] = offsets[resource - 1] + model.OperationsOf[resource - 1].Length;

        foreach (var item in items)
        {
            long start = 0;
            foreach (var before in model.Graph.Predecessors[item])
                start = Math.Max(start, starts[before] + durations[before]);

            var onMachine = Grow(model.MachineOf[item], booked, offsets, counts);
            var inJob = Grow(model.JobOf[item], booked, offsets, counts);
            var machinePosition = 0;
            var jobPosition = 0;
            long tried;
            do
            {
                tried = start;
                start = FirstGap(onMachine[..^1], ref machinePosition, start, durations[item], starts, durations);
                start = FirstGap(inJob[..^1], ref jobPosition, start, durations[item], starts, durations);
            } while (start > tried);

            starts[item] = start;
            Insert(onMachine, machinePosition, item);
            Insert(inJob, jobPosition, item);
        }
        return starts;
    }

    /// <summary>A resource's operations, with a free place at the end for one more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<int> Grow(int resource, int[] booked, int[] offsets, int[] counts)
    {
        counts[resource]++;
        return booked.AsSpan(offsets[resource], counts[resource]);
    }

    /// <summary>
    /// Passes the booked operations that begin before the new one would end, and returns the start that they leave it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long FirstGap(
        Span<int> booked,
        ref int at,
        long start,
        long duration,
        long[] starts,
        long[] durations
    )
    {
        for (; at < booked.Length && starts[booked[at]] < start + duration; at++)
            start = Branchless.Max(start, starts[booked[at]] + durations[booked[at]]);
        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(Span<int> booked, int position, int item)
    {
        booked[^1] = item;
        booked.Move(booked.Length - 1, position);
    }
}
