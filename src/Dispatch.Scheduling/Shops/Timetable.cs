using System.Runtime.CompilerServices;

namespace Dispatch.Scheduling;

/// <summary>Turns a list of operations into start times.</summary>
internal static class Timetable
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long[] Starts(ShopModel model, ReadOnlySpan<int> items)
    {
        long[] starts = new long[model.Count];
        long[] durations = model.Durations;
        // Each resource's bookings, by start, in its own stretch of one array.
        int[] booked = new int[2 * model.Count];
        int[] firsts = new int[model.Users.Length];
        int[] counts = new int[model.Users.Length];
        for (var resource = 1; resource < firsts.Length; resource++)
            firsts[resource] = firsts[resource - 1] + model.Users[resource - 1].Length;
        foreach (var item in items)
        {
            long start = 0;
            foreach (var before in model.Graph.Before[item])
                start = Math.Max(start, starts[before] + durations[before]);
            int machine = model.MachineOf[item];
            int job = model.JobOf[item];
            int onMachine = 0;
            int inJob = 0;
            Span<int> ofMachine = booked.AsSpan(firsts[machine], ++counts[machine]);
            Span<int> ofJob = booked.AsSpan(firsts[job], ++counts[job]);
            while (
                Skip(ofMachine[..^1], ref onMachine, ref start, durations[item], starts, durations)
                | Skip(ofJob[..^1], ref inJob, ref start, durations[item], starts, durations)
            ) { }
            starts[item] = start;
            ofMachine[^1] = item;
            ofJob[^1] = item;
            ofMachine.Move(ofMachine.Length - 1, onMachine);
            ofJob.Move(ofJob.Length - 1, inJob);
        }
        return starts;
    }

    /// <summary>Passes the bookings that begin before the operation would end, and says whether one of them put it off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Skip(
        Span<int> bookings,
        ref int at,
        ref long start,
        long duration,
        long[] starts,
        long[] durations
    )
    {
        var wanted = start;
        for (; at < bookings.Length && starts[bookings[at]] < start + duration; at++)
            start = Sequences.Later(start, starts[bookings[at]] + durations[bookings[at]]);
        return start > wanted;
    }
}
