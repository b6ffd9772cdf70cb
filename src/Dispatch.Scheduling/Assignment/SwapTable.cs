using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Scheduling;

/// <summary>
/// The delta of every swap, kept up to date in vectors. <c>rents</c> holds what each object would cost at each location if the others stayed,
/// which gives any one delta in O(1). A swap changes both tables by an outer product. Sums on the way may wrap around, as only deltas are read.
/// </summary>
internal sealed class SwapTable<T> : SwapSearch
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly QapModel model;
    private readonly int size;
    private readonly int stride;

    /// <summary>Flows and distances into, and out of, each object and location. One term does for both if either matrix is symmetric.</summary>
    private readonly (T[] Flows, T[] Distances)[] terms;
    private readonly T[] pairFlows;
    private readonly T[] pairDistances;
    private readonly T[] linear;
    private readonly T[] rents;
    private readonly T[] deltas;
    private readonly T[] flowChange;
    private readonly T[] placeChange;
    private readonly T[] distanceChange;
    private readonly T[] inUse;

    /// <summary>The step until which an object may not return to a location, and until which a swap is tabu because neither of its objects may.</summary>
    private readonly T[] barredUntil;
    private readonly T[] tabuUntil;
    private T now;

    public SwapTable(QapModel model)
        : base(model)
    {
        this.model = model;
        size = model.Count;
        stride = (size + Vector<T>.Count - 1) / Vector<T>.Count * Vector<T>.Count;
        T[] flows = Padded(model.Flows, 1, 0);
        T[] distances = Padded(model.Distances, 1, 0);
        T[] inflows = Padded(model.Flows, 0, 1);
        T[] returns = Padded(model.Distances, 0, 1);
        (pairFlows, pairDistances, linear) = (
            Padded(model.Flows, 1, 1),
            Padded(model.Distances, 1, 1),
            Padded(model.Linear, 1, 0)
        );
        terms =
            flows.SequenceEqual(inflows) ? [(flows, pairDistances)]
            : distances.SequenceEqual(returns) ? [(pairFlows, distances)]
            : [(flows, distances), (inflows, returns)];
        rents = new T[size * stride];
        deltas = new T[size * stride];
        barredUntil = new T[size * stride];
        tabuUntil = new T[size * stride];
        flowChange = new T[stride];
        placeChange = new T[stride];
        distanceChange = new T[stride];
        inUse = new T[stride];
        inUse.AsSpan(0, size).Fill(T.AllBitsSet);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Load(ReadOnlySpan<int> items, Func<bool> isOver)
    {
        items.CopyTo(Current);
        items.CopyTo(Best);
        BestCost = Cost = model.CostOf(items);
        linear.CopyTo(rents, 0);
        for (var item = 0; item < model.Objects; item++)
        {
            if (item % 32 == 31 && isOver())
                return false;
            foreach (var (flows, distances) in terms)
            {
                for (var other = 0; other < model.Objects; other++)
                    AddRow(item, flows[other * stride + item], ref distances[items[other] * stride]);
            }
        }
        Array.Clear(barredUntil);
        Array.Fill(tabuUntil, T.MaxValue);
        now = T.Zero;
        for (var item = 0; item < model.Objects; item++)
            Reprice(item);
        return true;
    }

    public override long Delta(int one, int other) =>
        long.CreateTruncating(deltas[Math.Min(one, other) * stride + Math.Max(one, other)]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Step(long limit, int tenure)
    {
        now++;
        T least = T.CreateSaturating(limit);
        T record = T.CreateSaturating(BestCost - Cost);
        Vector<T> clock = new(now);
        Vector<T> aspiration = new(record);
        Vector<T> none = new(T.MaxValue);
        ref var table = ref MemoryMarshal.GetArrayDataReference(deltas);
        ref var tabu = ref MemoryMarshal.GetArrayDataReference(tabuUntil);
        var chosen = -1;
        for (int item = 0, objects = model.Objects; item < objects; item++)
        {
            var lowest = none;
            for (
                nuint cell = (nuint)(item * stride + FirstLane(item)), end = (nuint)((item + 1) * stride);
                cell < end;
                cell += (nuint)Vector<T>.Count
            )
            {
                var delta = Vector.LoadUnsafe(ref table, cell);
                var allowed =
                    Vector.LessThan(Vector.LoadUnsafe(ref tabu, cell), clock) | Vector.LessThan(delta, aspiration);
                lowest = Vector.Min(lowest, Vector.ConditionalSelect(allowed, delta, none));
            }
            if (!Vector.LessThanAny(lowest, new Vector<T>(least)))
                continue;
            for (var lane = 0; lane < Vector<T>.Count; lane++)
                least = T.Min(least, lowest[lane]);
            chosen = item;
        }
        if (chosen < 0)
            return false;
        var partner = FirstLane(chosen);
        while (
            deltas[chosen * stride + partner] != least
            || !(least < record || tabuUntil[chosen * stride + partner] < now)
        )
            partner++;
        Swap(chosen, partner, now + T.CreateTruncating(tenure));
        Cost += long.CreateTruncating(least);
        if (Cost >= BestCost)
            return true;
        BestCost = Cost;
        Current.CopyTo(Best, 0);
        return true;
    }

    /// <summary>Only the upper triangle is kept, from the vector that holds the first cell right of the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstLane(int row) => (row + 1) & -Vector<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap(int one, int other, T until)
    {
        var places = Current;
        int from = places[one];
        int to = places[other];
        places[one] = to;
        places[other] = from;
        barredUntil[one * stride + from] = barredUntil[other * stride + to] = until;
        foreach (var (flows, distances) in terms)
        {
            for (var lane = 0; lane < stride; lane += Vector<T>.Count)
            {
                (new Vector<T>(flows, one * stride + lane) - new Vector<T>(flows, other * stride + lane)).CopyTo(
                    flowChange,
                    lane
                );
                (new Vector<T>(distances, to * stride + lane) - new Vector<T>(distances, from * stride + lane)).CopyTo(
                    placeChange,
                    lane
                );
            }
            for (var item = 0; item < places.Length; item++)
                distanceChange[item] = placeChange[places[item]];
            Spread();
        }
        Reprice(one);
        Reprice(other);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread()
    {
        ref var flows = ref MemoryMarshal.GetArrayDataReference(flowChange);
        ref var distances = ref MemoryMarshal.GetArrayDataReference(distanceChange);
        ref var mask = ref MemoryMarshal.GetArrayDataReference(inUse);
        for (int item = 0, objects = model.Objects; item < objects; item++)
        {
            AddRow(item, flowChange[item], ref placeChange[0]);
            Vector<T> flow = new(flowChange[item]);
            Vector<T> distance = new(distanceChange[item]);
            ref var row = ref deltas[item * stride];
            for (nuint lane = (nuint)FirstLane(item), end = (nuint)stride; lane < end; lane += (nuint)Vector<T>.Count)
            {
                var change =
                    (flow - Vector.LoadUnsafe(ref flows, lane)) * (distance - Vector.LoadUnsafe(ref distances, lane));
                (Vector.LoadUnsafe(ref row, lane) - (change & Vector.LoadUnsafe(ref mask, lane))).StoreUnsafe(
                    ref row,
                    lane
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRow(int item, T factor, ref T values)
    {
        if (factor == T.Zero)
            return;
        ref var row = ref rents[item * stride];
        var factors = new Vector<T>(factor);
        for (nuint lane = 0, end = (nuint)stride; lane < end; lane += (nuint)Vector<T>.Count)
            (Vector.LoadUnsafe(ref row, lane) + factors * Vector.LoadUnsafe(ref values, lane)).StoreUnsafe(
                ref row,
                lane
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reprice(int item)
    {
        int[] places = Current;
        T[] rent = rents;
        T[] barred = barredUntil;
        int place = places[item];
        int row = item * stride;
        int width = stride;
        for (int other = 0, otherRow = 0; other < places.Length; other++, otherRow += width)
        {
            if (other == item)
                continue;
            var otherPlace = places[other];
            deltas[row + other] = deltas[otherRow + item] =
                rent[row + otherPlace]
                + rent[otherRow + place]
                - rent[row + place]
                - rent[otherRow + otherPlace]
                + pairFlows[row + other] * pairDistances[place * width + otherPlace];
            // Idle objects are all alike, so only the real one's memory counts.
            T own = barred[row + otherPlace];
            T others = barred[otherRow + place];
            tabuUntil[row + other] = tabuUntil[otherRow + item] =
                other >= model.Objects ? own
                : item >= model.Objects ? others
                : T.Min(own, others);
        }
        deltas[row + item] = T.Zero;
    }

    /// <summary>A sum of a matrix and its transpose, with rows of whole vectors.</summary>
    private T[] Padded(long[] matrix, int straight, int transposed)
    {
        var padded = new T[size * stride];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
                padded[row * stride + column] = T.CreateTruncating(
                    straight * matrix[row * size + column] + transposed * matrix[column * size + row]
                );
        }
        return padded;
    }
}
