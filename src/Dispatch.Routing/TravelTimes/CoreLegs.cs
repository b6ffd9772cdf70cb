using System.Runtime.CompilerServices;
using Dispatch.Contracts.Model;
using Dispatch.Roads.Osrm;

namespace Dispatch.Routing.TravelTimes;

/// <summary>The core of a <see cref="RoadTable"/>: the measured legs between all pairs of some places.</summary>
internal sealed class CoreLegs
{
    private const int FewestRows = 16;

    private readonly OrderedDictionary<Place, int> rows = [];
    private readonly Stack<int> freeRows = [];
    private RoadLeg[][] legs = [];
    private Place[] placeOfRow = [];

    /// <summary>Oldest first.</summary>
    public IReadOnlyCollection<Place> Places => rows.Keys;

    /// <summary>0 for a place that is not here.</summary>
    public int RowOf(Place place) => rows.GetValueOrDefault(place);

    public Place PlaceAt(int row) => placeOfRow[row];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RoadLeg Leg(int fromRow, int toRow) => legs[fromRow][toRow];

    public void Drop(Place place)
    {
        if (rows.Remove(place, out var row))
            freeRows.Push(row);
    }

    public void Add(RoadPatch patch)
    {
        using var reader = new BinaryReader(new MemoryStream(patch.Legs));
        foreach (var place in patch.Added)
        {
            var row = TakeRow();
            foreach (var other in rows.Values)
                (legs[row][other], legs[other][row]) = BothWays.Read(reader);
            rows[place] = row;
            placeOfRow[row] = place;
        }
    }

    /// <summary>The patch that builds it from nothing.</summary>
    public RoadPatch ToPatch()
    {
        int[] order = [.. rows.Values];
        var packed = RoadPatch.Pack(known: 0, order.Length, (from, to) => Leg(order[from], order[to]));
        return new RoadPatch(Dropped: [], [.. Places], packed);
    }

    private int TakeRow()
    {
        var row = freeRows.TryPop(out var free) ? free : rows.Count + 1;

        // Memory goes with the square of the rows, so they grow by only a quarter.
        if (row >= legs.Length)
            Grow(Math.Max(FewestRows, row + row / 4));
        return row;
    }

    private void Grow(int size)
    {
        Array.Resize(ref placeOfRow, size);
        Array.Resize(ref legs, size);
        foreach (ref var row in legs.AsSpan())
            Array.Resize(ref row, size);
    }
}
