using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>
/// Insertion for flow time, which has no shortcut: all the jobs behind a position must be timed again. Each lane of a
/// vector does so for one of several neighbouring positions.
/// </summary>
internal sealed class FlowTimeInsertion<T>(FlowShopModel model) : InsertionSearch(model)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly int machineCount = model.MachineCount;
    private readonly T[] durations = [.. model.Durations.SelectMany(job => job).Select(T.CreateTruncating)];

    // When each machine is free: in each lane's own sequence, and after the jobs so far without the inserted one.
    private readonly Vector<T>[] freeAt = new Vector<T>[model.MachineCount];
    private readonly Vector<T>[] prefixFreeAt = new Vector<T>[model.MachineCount];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long PlaceLast(Span<int> sequence, bool prefersLate)
    {
        var leastCost = T.MaxValue;
        var bestPosition = 0;
        var prefixCost = Vector<T>.Zero;
        Array.Clear(prefixFreeAt);
        for (var first = 0; first < sequence.Length; first += Vector<T>.Count)
        {
            prefixFreeAt.CopyTo(freeAt, 0);
            var costs = prefixCost;
            var positions = Vector<T>.Indices + new Vector<T>(T.CreateTruncating(first));

            // The lanes have different jobs only until the last of them has inserted its own.
            var end = Math.Min(sequence.Length, first + Vector<T>.Count);
            for (var at = first; at < end; at++)
            {
                costs += AppendByLane(sequence, at, positions);
                prefixCost += Append(prefixFreeAt, sequence[at]);
            }
            for (var at = end; at < sequence.Length; at++)
                costs += Append(freeAt, sequence[at - 1]);

            for (var lane = 0; lane < end - first; lane++)
            {
                if (costs[lane] < leastCost || (prefersLate && costs[lane] == leastCost))
                {
                    leastCost = costs[lane];
                    bestPosition = first + lane;
                }
            }
        }

        sequence.Move(sequence.Length - 1, bestPosition);
        return long.CreateTruncating(leastCost);
    }

    /// <summary>Appends one job in every lane, and returns when it ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<T> Append(Vector<T>[] machines, int job)
    {
        ref var duration = ref durations[job * machineCount];
        Vector<T> end = default;
        for (var machine = 0; machine < machines.Length; machine++)
        {
            end = Vector.Max(end, machines[machine]) + new Vector<T>(Unsafe.Add(ref duration, machine));
            machines[machine] = end;
        }
        return end;
    }

    /// <summary>
    /// Appends each lane's job at position <paramref name="at"/>. A lane that inserts further on has the job that was
    /// there, and one that has inserted already has the job before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<T> AppendByLane(Span<int> sequence, int at, Vector<T> positions)
    {
        var staying = DurationsOf(sequence[at]);
        var inserted = DurationsOf(sequence[^1]);
        var pushed = DurationsOf(sequence[Math.Max(0, at - 1)]);
        Vector<T> here = new(T.CreateTruncating(at));
        var insertsLater = Vector.LessThan(here, positions);
        var insertsHere = Vector.Equals(here, positions);

        Vector<T> end = default;
        var machines = freeAt;
        for (var machine = 0; machine < machines.Length; machine++)
        {
            var moved = Vector.ConditionalSelect(
                insertsHere,
                new Vector<T>(inserted[machine]),
                new Vector<T>(pushed[machine])
            );
            var duration = Vector.ConditionalSelect(insertsLater, new Vector<T>(staying[machine]), moved);
            end = Vector.Max(end, machines[machine]) + duration;
            machines[machine] = end;
        }
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<T> DurationsOf(int job) =>
        MemoryMarshal.CreateReadOnlySpan(ref durations[job * machineCount], machineCount);
}
