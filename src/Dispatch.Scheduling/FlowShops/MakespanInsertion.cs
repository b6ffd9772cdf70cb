using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>
/// Insertion for makespan, with Taillard's acceleration: given the heads and tails of the sequence without a job, each
/// position for it takes one pass over the machines. Each lane of a vector takes a different job out, so up to 16 jobs
/// are tried for the price of one.
/// </summary>
internal sealed class MakespanInsertion<T>(FlowShopModel model) : InsertionSearch(model)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly int machineCount = model.MachineCount;
    private readonly T[] durations = [.. model.Durations.SelectMany(job => job).Select(T.CreateTruncating)];

    // The position of the job that each lane takes out, as an index and in the lanes' own type.
    private readonly int[] removedAt = new int[Vector<T>.Count];
    private readonly T[] removedAtLanes = new T[Vector<T>.Count];

    // By machine.
    private readonly Vector<T>[] heads = new Vector<T>[model.MachineCount];
    private readonly Vector<T>[] removedDurations = new Vector<T>[model.MachineCount];

    // By position in the shortened sequence, and machine.
    private readonly Vector<T>[] keptDurations = new Vector<T>[model.Count * model.MachineCount];
    private readonly Vector<T>[] tails = new Vector<T>[model.Count * model.MachineCount];

    public override long PlaceLast(Span<int> sequence, bool prefersLate)
    {
        Array.Fill(removedAt, sequence.Length - 1);
        return MoveBest(sequence, long.MaxValue, mustMove: false, prefersLate);
    }

    /// <summary>A move that only equals the cost is made too, since makespans have wide plateaus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override (long Cost, int Tried) TryJobs(Span<int> sequence, long cost, int next, bool prefersLate)
    {
        for (var lane = 0; lane < removedAt.Length; lane++)
            removedAt[lane] = sequence.IndexOf(TrialOrder[(next + lane) % sequence.Length]);
        return (MoveBest(sequence, cost, mustMove: true, prefersLate), removedAt.Length);
    }

    /// <summary>
    /// Makes the best move of the jobs at <see cref="removedAt"/>, unless it costs more than <paramref name="limit"/>.
    /// Returns the cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long MoveBest(Span<int> sequence, long limit, bool mustMove, bool prefersLate)
    {
        var origins = RemoveJobs(sequence);
        Vector<T> least = new(T.MaxValue);
        var bestPositions = Vector<T>.Zero;
        var tieBreak = prefersLate ? Vector<T>.One : Vector<T>.Zero;
        ref var head = ref MemoryMarshal.GetArrayDataReference(heads);
        ref var inserted = ref MemoryMarshal.GetArrayDataReference(removedDurations);
        var width = machineCount;
        Array.Clear(heads);
        for (var position = 0; position < sequence.Length; position++)
        {
            var makespan = InsertAndAdvance(ref head, ref inserted, position, width);
            Vector<T> here = new(T.CreateTruncating(position));
            var isBarred = mustMove ? Vector.Equals(here, origins) : default;
            var isBetter = Vector.AndNot(Vector.LessThan(makespan - tieBreak, least), isBarred);
            least = Vector.ConditionalSelect(isBetter, makespan, least);
            bestPositions = Vector.ConditionalSelect(isBetter, here, bestPositions);
        }

        var bestLane = 0;
        for (var lane = 1; lane < removedAt.Length; lane++)
            bestLane = least[lane] < least[bestLane] ? lane : bestLane;
        var cost = long.CreateTruncating(least[bestLane]);
        if (cost > limit)
            return limit;

        sequence.Move(removedAt[bestLane], int.CreateTruncating(bestPositions[bestLane]));
        return cost;
    }

    /// <summary>
    /// The makespan with each lane's job at this position. The same pass moves the heads past the job that is there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<T> InsertAndAdvance(ref Vector<T> head, ref Vector<T> inserted, int position, int width)
    {
        ref var tail = ref tails[position * width];
        ref var kept = ref keptDurations[position * width];
        Vector<T> insertedEnd = default;
        Vector<T> keptEnd = default;
        Vector<T> makespan = default;
        for (nint machine = 0; machine < width; machine++)
        {
            var freeAt = Unsafe.Add(ref head, machine);
            insertedEnd = Vector.Max(insertedEnd, freeAt) + Unsafe.Add(ref inserted, machine);
            makespan = Vector.Max(makespan, insertedEnd + Unsafe.Add(ref tail, machine));
            keptEnd = Vector.Max(keptEnd, freeAt) + Unsafe.Add(ref kept, machine);
            Unsafe.Add(ref head, machine) = keptEnd;
        }
        return makespan;
    }

    /// <summary>
    /// Fills in each lane's job, its shortened sequence and the tails of that. Returns the jobs' positions.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<T> RemoveJobs(Span<int> sequence)
    {
        var width = machineCount;
        var byLane = MemoryMarshal.Cast<Vector<T>, T>(removedDurations.AsSpan());
        for (var lane = 0; lane < removedAtLanes.Length; lane++)
        {
            removedAtLanes[lane] = T.CreateTruncating(removedAt[lane]);
            var job = durations.AsSpan(sequence[removedAt[lane]] * width, width);
            for (var machine = 0; machine < job.Length; machine++)
                byLane[machine * Vector<T>.Count + lane] = job[machine];
        }

        var origins = new Vector<T>(removedAtLanes);
        tails.AsSpan((sequence.Length - 1) * width, width).Clear();
        for (var position = sequence.Length - 2; position >= 0; position--)
        {
            ref var staying = ref durations[sequence[position] * width];
            ref var movingUp = ref durations[sequence[position + 1] * width];
            ref var kept = ref keptDurations[position * width];
            ref var tail = ref tails[position * width];
            ref var nextTail = ref tails[(position + 1) * width];
            var isBeforeGap = Vector.LessThan(new Vector<T>(T.CreateTruncating(position)), origins);
            Vector<T> rest = default;
            for (nint machine = width - 1; machine >= 0; machine--)
            {
                var duration = Vector.ConditionalSelect(
                    isBeforeGap,
                    new Vector<T>(Unsafe.Add(ref staying, machine)),
                    new Vector<T>(Unsafe.Add(ref movingUp, machine))
                );
                Unsafe.Add(ref kept, machine) = duration;
                rest = Vector.Max(rest, Unsafe.Add(ref nextTail, machine)) + duration;
                Unsafe.Add(ref tail, machine) = rest;
            }
        }
        return origins;
    }
}
