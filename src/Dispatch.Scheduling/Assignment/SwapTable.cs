using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Scheduling.Assignment;

/// <summary>
/// The delta of every swap, kept up to date in vectors. A second table holds what each object would cost at each
/// location if the others stayed, which gives any one delta in O(1). A swap changes both tables by an outer product.
/// Sums on the way may wrap around, as only deltas are read.
/// </summary>
internal sealed class SwapTable<T> : SwapSearch
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private const int ObjectsPerClockCheck = 32;

    private readonly QapModel model;
    private readonly int size;

    /// <summary>The length of a row in every table: the size, padded to whole vectors.</summary>
    private readonly int stride;

    /// <summary>All bits set in the lanes of a row that are not padding.</summary>
    private readonly T[] inUse;

    /// <summary>
    /// Flows and distances into, and out of, each object and location. One term does for both if either matrix is
    /// symmetric.
    /// </summary>
    private readonly (T[] Flows, T[] Distances)[] terms;

    // The problem's matrices. The first two add up both directions of each pair.
    private readonly T[] pairFlows;
    private readonly T[] pairDistances;
    private readonly T[] linearCosts;

    /// <summary>By object and location.</summary>
    private readonly T[] placementCosts;

    /// <summary>By object and object.</summary>
    private readonly T[] deltas;

    // The factors of one swap's outer products. The change of distance is needed by location and by object.
    private readonly T[] flowChange;
    private readonly T[] distanceChangeByLocation;
    private readonly T[] distanceChangeByObject;

    /// <summary>The step until which an object may not return to a location.</summary>
    private readonly T[] barredUntil;

    /// <summary>The step until which a swap is tabu, because both of its objects are barred.</summary>
    private readonly T[] tabuUntil;

    private T currentStep;

    public SwapTable(QapModel model)
        : base(model)
    {
        this.model = model;
        size = model.Count;
        stride = (size + Vector<T>.Count - 1) / Vector<T>.Count * Vector<T>.Count;
        inUse = new T[stride];
        inUse.AsSpan(0, size).Fill(T.AllBitsSet);

        pairFlows = Padded(model.Flows, straight: 1, transposed: 1);
        pairDistances = Padded(model.Distances, straight: 1, transposed: 1);
        linearCosts = Padded(model.LinearCosts, straight: 1, transposed: 0);
        terms = QuadraticTerms();

        placementCosts = new T[size * stride];
        deltas = new T[size * stride];
        barredUntil = new T[size * stride];
        tabuUntil = new T[size * stride];
        flowChange = new T[stride];
        distanceChangeByLocation = new T[stride];
        distanceChangeByObject = new T[stride];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Load(ReadOnlySpan<int> items, Func<bool> isOver)
    {
        items.CopyTo(Current);
        items.CopyTo(Best);
        Cost = model.CostOf(items);
        BestCost = Cost;

        linearCosts.CopyTo(placementCosts, 0);
        for (var item = 0; item < model.ObjectCount; item++)
        {
            if (item % ObjectsPerClockCheck == ObjectsPerClockCheck - 1 && isOver())
                return false;
            foreach (var (flows, distances) in terms)
            {
                for (var other = 0; other < model.ObjectCount; other++)
                    AddToPlacementCosts(item, flows[other * stride + item], ref distances[items[other] * stride]);
            }
        }

        // The diagonal and the padding, which are no swaps, stay tabu for ever.
        Array.Clear(barredUntil);
        Array.Fill(tabuUntil, T.MaxValue);
        currentStep = T.Zero;
        for (var item = 0; item < model.ObjectCount; item++)
            RecomputeSwapsOf(item);
        return true;
    }

    public override long Delta(int one, int other) =>
        long.CreateTruncating(deltas[Math.Min(one, other) * stride + Math.Max(one, other)]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool TryStep(long limit, int tenure)
    {
        currentStep++;

        // A swap that gives a new best is allowed even if it is tabu.
        var aspiration = T.CreateSaturating(BestCost - Cost);
        var (item, delta) = FindBestRow(T.CreateSaturating(limit), aspiration);
        if (item < 0)
            return false;

        Swap(item, FindPartner(item, delta, aspiration), currentStep + T.CreateTruncating(tenure));
        Cost += long.CreateTruncating(delta);
        if (Cost < BestCost)
        {
            BestCost = Cost;
            Current.CopyTo(Best, 0);
        }
        return true;
    }

    /// <summary>
    /// Only the upper triangle is kept, from the vector that holds the first cell right of the diagonal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstLane(int row) => (row + 1) & -Vector<T>.Count;

    /// <summary>
    /// The least delta of any allowed swap, and the object in whose row it is. That is −1 if no delta is below the
    /// limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Item, T Delta) FindBestRow(T limit, T aspiration)
    {
        Vector<T> steps = new(currentStep);
        Vector<T> aspirations = new(aspiration);
        Vector<T> none = new(T.MaxValue);
        ref var table = ref MemoryMarshal.GetArrayDataReference(deltas);
        ref var tabu = ref MemoryMarshal.GetArrayDataReference(tabuUntil);
        var objectCount = model.ObjectCount;
        var least = limit;
        var chosen = -1;
        for (var item = 0; item < objectCount; item++)
        {
            var lowest = none;
            var end = (nuint)((item + 1) * stride);
            for (var cell = (nuint)(item * stride + FirstLane(item)); cell < end; cell += (nuint)Vector<T>.Count)
            {
                var delta = Vector.LoadUnsafe(ref table, cell);
                var isAllowed =
                    Vector.LessThan(Vector.LoadUnsafe(ref tabu, cell), steps) | Vector.LessThan(delta, aspirations);
                lowest = Vector.Min(lowest, Vector.ConditionalSelect(isAllowed, delta, none));
            }
            if (!Vector.LessThanAny(lowest, new Vector<T>(least)))
                continue;

            for (var lane = 0; lane < Vector<T>.Count; lane++)
                least = T.Min(least, lowest[lane]);
            chosen = item;
        }
        return (chosen, least);
    }

    /// <summary>The first object whose swap with this one is allowed and has this delta. There must be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindPartner(int item, T delta, T aspiration)
    {
        for (var partner = FirstLane(item); ; partner++)
        {
            var cell = item * stride + partner;
            if (deltas[cell] == delta && (delta < aspiration || tabuUntil[cell] < currentStep))
                return partner;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap(int one, int other, T until)
    {
        var locations = Current;
        var from = locations[one];
        var to = locations[other];
        locations[one] = to;
        locations[other] = from;
        barredUntil[one * stride + from] = until;
        barredUntil[other * stride + to] = until;

        foreach (var (flows, distances) in terms)
        {
            for (var lane = 0; lane < stride; lane += Vector<T>.Count)
            {
                RowDifference(flows, one, other, lane).CopyTo(flowChange, lane);
                RowDifference(distances, to, from, lane).CopyTo(distanceChangeByLocation, lane);
            }
            for (var item = 0; item < locations.Length; item++)
                distanceChangeByObject[item] = distanceChangeByLocation[locations[item]];
            AddOuterProducts();
        }

        // The outer product is right only for swaps of two objects that stayed where they were.
        RecomputeSwapsOf(one);
        RecomputeSwapsOf(other);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<T> RowDifference(T[] matrix, int row, int otherRow, int lane) =>
        new Vector<T>(matrix, row * stride + lane) - new Vector<T>(matrix, otherRow * stride + lane);

    /// <summary>Brings the placement costs and the deltas up to date with one term of a swap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOuterProducts()
    {
        ref var flows = ref MemoryMarshal.GetArrayDataReference(flowChange);
        ref var distances = ref MemoryMarshal.GetArrayDataReference(distanceChangeByObject);
        ref var mask = ref MemoryMarshal.GetArrayDataReference(inUse);
        var objectCount = model.ObjectCount;
        for (var item = 0; item < objectCount; item++)
        {
            AddToPlacementCosts(item, flowChange[item], ref distanceChangeByLocation[0]);

            Vector<T> flow = new(flowChange[item]);
            Vector<T> distance = new(distanceChangeByObject[item]);
            ref var row = ref deltas[item * stride];
            var end = (nuint)stride;
            for (var lane = (nuint)FirstLane(item); lane < end; lane += (nuint)Vector<T>.Count)
            {
                var change =
                    (flow - Vector.LoadUnsafe(ref flows, lane)) * (distance - Vector.LoadUnsafe(ref distances, lane));
                var updated = Vector.LoadUnsafe(ref row, lane) - (change & Vector.LoadUnsafe(ref mask, lane));
                updated.StoreUnsafe(ref row, lane);
            }
        }
    }

    /// <summary>Adds a flow times a row of distances to an object's cost at each location.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToPlacementCosts(int item, T flow, ref T distances)
    {
        if (flow == T.Zero)
            return;

        ref var row = ref placementCosts[item * stride];
        var flows = new Vector<T>(flow);
        var end = (nuint)stride;
        for (nuint lane = 0; lane < end; lane += (nuint)Vector<T>.Count)
        {
            var updated = Vector.LoadUnsafe(ref row, lane) + flows * Vector.LoadUnsafe(ref distances, lane);
            updated.StoreUnsafe(ref row, lane);
        }
    }

    /// <summary>Works out the delta and the tabu status of each swap of one object.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RecomputeSwapsOf(int item)
    {
        var locations = Current;
        var costs = placementCosts;
        var barred = barredUntil;
        var width = stride;
        var location = locations[item];
        var row = item * width;
        for (int other = 0, otherRow = 0; other < locations.Length; other++, otherRow += width)
        {
            if (other == item)
                continue;

            var otherLocation = locations[other];
            var delta =
                costs[row + otherLocation]
                + costs[otherRow + location]
                - costs[row + location]
                - costs[otherRow + otherLocation]
                + pairFlows[row + other] * pairDistances[location * width + otherLocation];
            deltas[otherRow + item] = delta;
            deltas[row + other] = delta;

            var until = TabuEnd(item, barred[row + otherLocation], other, barred[otherRow + location]);
            tabuUntil[otherRow + item] = until;
            tabuUntil[row + other] = until;
        }
        deltas[row + item] = T.Zero;
    }

    /// <summary>Dummy objects are all alike, so in a swap with one only the real object's bar counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T TabuEnd(int item, T itemBarredUntil, int other, T otherBarredUntil)
    {
        if (other >= model.ObjectCount)
            return itemBarredUntil;
        return item >= model.ObjectCount ? otherBarredUntil : T.Min(itemBarredUntil, otherBarredUntil);
    }

    private (T[] Flows, T[] Distances)[] QuadraticTerms()
    {
        var flows = Padded(model.Flows, straight: 1, transposed: 0);
        var reverseFlows = Padded(model.Flows, straight: 0, transposed: 1);
        if (flows.SequenceEqual(reverseFlows))
            return [(flows, pairDistances)];

        var distances = Padded(model.Distances, straight: 1, transposed: 0);
        var reverseDistances = Padded(model.Distances, straight: 0, transposed: 1);
        if (distances.SequenceEqual(reverseDistances))
            return [(pairFlows, distances)];

        return [(flows, distances), (reverseFlows, reverseDistances)];
    }

    /// <summary>A weighted sum of a matrix and its transpose, with rows of whole vectors.</summary>
    private T[] Padded(long[] matrix, int straight, int transposed)
    {
        var padded = new T[size * stride];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
            {
                var sum = straight * matrix[row * size + column] + transposed * matrix[column * size + row];
                padded[row * stride + column] = T.CreateTruncating(sum);
            }
        }
        return padded;
    }
}
