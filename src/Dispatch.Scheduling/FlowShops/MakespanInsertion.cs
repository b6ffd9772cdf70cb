using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Scheduling;

/// <summary>
/// Taillard's acceleration: with the heads and tails of the sequence without a job, each place for it takes one pass over the machines.
/// Each lane of a vector takes a different job out, so up to 16 jobs are tried for the price of one.
/// </summary>
internal sealed class MakespanInsertion<T>(FlowModel model) : InsertionSearch(model)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly int machines = model.Machines;
    private readonly T[] times = [.. model.Times.SelectMany(job => job).Select(T.CreateTruncating)];
    private readonly Vector<T>[] heads = new Vector<T>[model.Machines];
    private readonly Vector<T>[] own = new Vector<T>[model.Machines];

    // By place in the shortened sequence, and machine.
    private readonly Vector<T>[] shortened = new Vector<T>[model.Count * model.Machines];
    private readonly Vector<T>[] tails = new Vector<T>[model.Count * model.Machines];
    private readonly int[] taken = new int[Vector<T>.Count];
    private readonly T[] lanes = new T[Vector<T>.Count];

    public override long PlaceLast(Span<int> sequence, bool prefersLate)
    {
        Array.Fill(taken, sequence.Length - 1);
        return MoveBest(sequence, long.MaxValue, mustMove: false, prefersLate);
    }

    /// <summary>A move that only equals the cost is made too, since makespans have wide plateaus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override (long Cost, int Tried) TakeTurn(Span<int> sequence, long cost, int turn, bool prefersLate)
    {
        for (var lane = 0; lane < taken.Length; lane++)
            taken[lane] = sequence.IndexOf(Turns[(turn + lane) % sequence.Length]);
        return (MoveBest(sequence, cost, mustMove: true, prefersLate), taken.Length);
    }

    /// <summary>Makes the best move of the jobs at the positions in <c>taken</c>, unless it costs more than <paramref name="limit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long MoveBest(Span<int> sequence, long limit, bool mustMove, bool prefersLate)
    {
        var origins = TakeOut(sequence);
        Vector<T> least = new(T.MaxValue);
        Vector<T> places = Vector<T>.Zero;
        Vector<T> slack = prefersLate ? Vector<T>.One : Vector<T>.Zero;
        ref var head = ref MemoryMarshal.GetArrayDataReference(heads);
        ref var inserted = ref MemoryMarshal.GetArrayDataReference(own);
        Array.Clear(heads);
        for (int place = 0, width = machines; place < sequence.Length; place++)
        {
            ref var tail = ref tails[place * width];
            ref var next = ref shortened[place * width];
            Vector<T> end = default;
            Vector<T> nextEnd = default;
            Vector<T> makespan = default;
            Vector<T> here = new(T.CreateTruncating(place));
            for (nint machine = 0; machine < width; machine++)
            {
                var free = Unsafe.Add(ref head, machine);
                end = Vector.Max(end, free) + Unsafe.Add(ref inserted, machine);
                makespan = Vector.Max(makespan, end + Unsafe.Add(ref tail, machine));
                Unsafe.Add(ref head, machine) = nextEnd = Vector.Max(nextEnd, free) + Unsafe.Add(ref next, machine);
            }
            var isBetter = Vector.AndNot(
                Vector.LessThan(makespan - slack, least),
                mustMove ? Vector.Equals(here, origins) : default
            );
            least = Vector.ConditionalSelect(isBetter, makespan, least);
            places = Vector.ConditionalSelect(isBetter, here, places);
        }
        var best = 0;
        for (var lane = 1; lane < taken.Length; lane++)
            best = least[lane] < least[best] ? lane : best;
        if (long.CreateTruncating(least[best]) > limit)
            return limit;
        sequence.Move(taken[best], int.CreateTruncating(places[best]));
        return long.CreateTruncating(least[best]);
    }

    /// <summary>Fills in each lane's job, its shortened sequence and the tails of that. Returns the jobs' positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<T> TakeOut(Span<int> sequence)
    {
        var width = machines;
        var byLane = MemoryMarshal.Cast<Vector<T>, T>(own.AsSpan());
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = T.CreateTruncating(taken[lane]);
            var job = times.AsSpan(sequence[taken[lane]] * width, width);
            for (var machine = 0; machine < job.Length; machine++)
                byLane[machine * Vector<T>.Count + lane] = job[machine];
        }
        var origins = new Vector<T>(lanes);
        tails.AsSpan((sequence.Length - 1) * width, width).Clear();
        for (var place = sequence.Length - 2; place >= 0; place--)
        {
            ref var stays = ref times[sequence[place] * width];
            ref var movesUp = ref times[sequence[place + 1] * width];
            ref var time = ref shortened[place * width];
            ref var tail = ref tails[place * width];
            ref var behind = ref tails[(place + 1) * width];
            Vector<T> isBefore = Vector.LessThan(new Vector<T>(T.CreateTruncating(place)), origins);
            Vector<T> rest = default;
            for (nint machine = width - 1; machine >= 0; machine--)
            {
                var duration = Vector.ConditionalSelect(
                    isBefore,
                    new Vector<T>(Unsafe.Add(ref stays, machine)),
                    new Vector<T>(Unsafe.Add(ref movesUp, machine))
                );
                Unsafe.Add(ref time, machine) = duration;
                Unsafe.Add(ref tail, machine) = rest = Vector.Max(rest, Unsafe.Add(ref behind, machine)) + duration;
            }
        }
        return origins;
    }
}
