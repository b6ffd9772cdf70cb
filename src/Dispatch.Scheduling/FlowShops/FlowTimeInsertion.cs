using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Scheduling;

/// <summary>Flow time has no shortcut: all the jobs behind a place must be timed again. Each lane of a vector does so for one of several neighbouring places.</summary>
internal sealed class FlowTimeInsertion<T>(FlowModel model) : InsertionSearch(model)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly int machines = model.Machines;
    private readonly T[] times = [.. model.Times.SelectMany(job => job).Select(T.CreateTruncating)];
    private readonly Vector<T>[] free = new Vector<T>[model.Machines];
    private readonly Vector<T>[] nextFree = new Vector<T>[model.Machines];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long PlaceLast(Span<int> sequence, bool prefersLate)
    {
        var least = T.MaxValue;
        var best = 0;
        var before = Vector<T>.Zero;
        Array.Clear(nextFree);
        for (var first = 0; first < sequence.Length; first += Vector<T>.Count)
        {
            nextFree.CopyTo(free, 0);
            var costs = before;
            var places = Vector<T>.Indices + new Vector<T>(T.CreateTruncating(first));
            var mixed = Math.Min(sequence.Length, first + Vector<T>.Count);
            for (var at = first; at < mixed; at++)
            {
                costs += AppendMixed(sequence, at, places);
                before += Append(nextFree, sequence[at]);
            }
            for (var at = mixed; at < sequence.Length; at++)
                costs += Append(free, sequence[at - 1]);
            for (var lane = 0; lane < mixed - first; lane++)
            {
                if (costs[lane] < least || (prefersLate && costs[lane] == least))
                {
                    least = costs[lane];
                    best = first + lane;
                }
            }
        }
        sequence.Move(sequence.Length - 1, best);
        return long.CreateTruncating(least);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<T> Append(Vector<T>[] state, int job)
    {
        ref var time = ref times[job * machines];
        Vector<T> end = default;
        for (var machine = 0; machine < state.Length; machine++)
            state[machine] = end = Vector.Max(end, state[machine]) + new Vector<T>(Unsafe.Add(ref time, machine));
        return end;
    }

    /// <summary>At position <paramref name="at"/>, a lane whose place lies further on has the job that was there, and one whose place is past has the job before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<T> AppendMixed(Span<int> sequence, int at, Vector<T> places)
    {
        ReadOnlySpan<T> stays = TimesOf(sequence[at]);
        ReadOnlySpan<T> inserted = TimesOf(sequence[^1]);
        ReadOnlySpan<T> pushed = TimesOf(sequence[Math.Max(0, at - 1)]);
        Vector<T> here = new(T.CreateTruncating(at));
        Vector<T> isAhead = Vector.LessThan(here, places);
        Vector<T> isHere = Vector.Equals(here, places);
        Vector<T> end = default;
        var state = free;
        for (var machine = 0; machine < state.Length; machine++)
        {
            var moved = Vector.ConditionalSelect(
                isHere,
                new Vector<T>(inserted[machine]),
                new Vector<T>(pushed[machine])
            );
            state[machine] = end =
                Vector.Max(end, state[machine])
                + Vector.ConditionalSelect(isAhead, new Vector<T>(stays[machine]), moved);
        }
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<T> TimesOf(int job) => MemoryMarshal.CreateReadOnlySpan(ref times[job * machines], machines);
}
