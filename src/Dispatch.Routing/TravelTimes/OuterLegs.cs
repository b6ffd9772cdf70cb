using System.Runtime.CompilerServices;
using Dispatch.Contracts.Model;
using Dispatch.Roads.Osrm;

namespace Dispatch.Routing.TravelTimes;

/// <summary>
/// The places of a <see cref="RoadTable"/> outside its core. Each has measured legs to and from some others, among them
/// its hubs in the core. Any other leg is estimated as the way through the hubs of its ends. That way exists, so the
/// estimate is never too low: a search would seek out those that are, and its plan would not hold when measured.
/// </summary>
internal sealed class OuterLegs(CoreLegs core)
{
    /// <summary>No core has so many rows.</summary>
    public const int FirstRow = 1 << 20;

    private readonly OrderedDictionary<Place, int> rows = [];
    private readonly Stack<int> freeRows = [];
    private readonly List<Entry> entries = [];

    /// <summary>Oldest first.</summary>
    public IReadOnlyCollection<Place> Places => rows.Keys;

    /// <summary>The places of the core that must stay there.</summary>
    public IEnumerable<Place> Hubs =>
        rows
            .Values.Select(EntryAt)
            .SelectMany(entry => new[] { entry.Out.Hub, entry.In.Hub })
            .Distinct()
            .Select(core.PlaceAt);

    /// <summary>0 for a place that is not here.</summary>
    public int RowOf(Place place) => rows.GetValueOrDefault(place);

    public Place PlaceAt(int row) => row < FirstRow ? core.PlaceAt(row) : EntryAt(row).Place;

    /// <summary>At least one of the rows is outside the core.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public RoadLeg Leg(int from, int to) =>
        Measured(from, to)
        ?? Estimate(
            from < FirstRow ? new Access(from) : EntryAt(from).Out,
            to < FirstRow ? new Access(to) : EntryAt(to).In
        );

    /// <summary>Null for a leg that is estimated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RoadLeg? Measured(int from, int to)
    {
        if (from == to)
            return default(RoadLeg);
        if (from >= FirstRow)
            return EntryAt(from).Legs.TryGetValue(to, out var outward) ? outward.There : null;
        return EntryAt(to).Legs.TryGetValue(from, out var inward) ? inward.Back : null;
    }

    /// <summary>Each measured pair of rows, once.</summary>
    public IEnumerable<(int From, int To)> Pairs() =>
        rows.Values.SelectMany(from => EntryAt(from).Legs.Keys.Where(to => to < from), (from, to) => (from, to));

    /// <summary>Forgets the legs of a place, whether it is here or still in the core.</summary>
    public void Drop(Place place)
    {
        if (rows.Remove(place, out var row))
        {
            foreach (var other in EntryAt(row).Legs.Keys.Where(other => other >= FirstRow))
                EntryAt(other).Legs.Remove(row);
            EntryAt(row).Legs.Clear();
            freeRows.Push(row);
        }
        else if (rows.Count > 0)
        {
            var coreRow = core.RowOf(place);
            entries.ForEach(entry => entry.Legs.Remove(coreRow));
        }
    }

    /// <summary>A leg that is measured again stays as it was, since a planner may hold it.</summary>
    public void Add(OuterPatch patch)
    {
        foreach (var place in patch.Places.Take(patch.Hubs.Length))
            Enter(new Entry(place, []));

        var rowAt = Array.ConvertAll(patch.Places, place => Math.Max(RowOf(place), core.RowOf(place)));
        foreach (var (from, to, legs) in patch.Pairs())
        {
            Note(rowAt[from], rowAt[to], legs);
            Note(rowAt[to], rowAt[from], legs.Reversed);
        }

        foreach (var (at, hubs) in patch.Hubs.Index())
        {
            var entry = EntryAt(rowAt[at]);
            entry.Out = new Access(rowAt[hubs.Exit], entry.Legs[rowAt[hubs.Exit]].There);
            entry.In = new Access(rowAt[hubs.Entry], entry.Legs[rowAt[hubs.Entry]].Back);
        }
    }

    /// <summary>The patch that builds it from nothing, whichever rows its places have.</summary>
    public OuterPatch ToPatch()
    {
        int[] order = [.. rows.Values, .. core.Places.Select(core.RowOf)];
        var positionOf = order.Index().ToDictionary(row => row.Item, row => row.Index);
        var pairs = rows.Values.SelectMany(
            (row, at) =>
                EntryAt(row)
                    .Legs.Select(other => (From: at, To: positionOf[other.Key], Legs: other.Value))
                    .Where(pair => pair.To > at)
                    .OrderBy(pair => pair.To)
        );
        HubPair[] hubs =
        [
            .. rows
                .Values.Select(EntryAt)
                .Select(entry => new HubPair(positionOf[entry.Out.Hub], positionOf[entry.In.Hub])),
        ];
        return OuterPatch.Of(Array.ConvertAll(order, PlaceAt), hubs, pairs);
    }

    /// <summary>A copy on the same core.</summary>
    public OuterLegs Copy()
    {
        var copy = new OuterLegs(core);
        foreach (var (place, row) in rows)
            copy.rows.Add(place, row);
        copy.entries.AddRange(entries.Select(entry => entry with { Legs = new(entry.Legs) }));
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RoadLeg Estimate(in Access from, in Access to)
    {
        var first = from.Leg;
        var middle = core.Leg(from.Hub, to.Hub);
        var last = to.Leg;
        if (first == RoadLeg.StartsOffRoad)
            return first;
        if (last == RoadLeg.EndsOffRoad)
            return last;
        if (first.IsForbidden || last.IsForbidden)
            return RoadLeg.Forbidden;
        if (middle.IsForbidden)
            return middle;

        return new RoadLeg(
            first.Tenths + middle.Tenths + last.Tenths,
            first.Decimetres + middle.Decimetres + last.Decimetres
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Entry EntryAt(int row) => entries[row - FirstRow];

    private void Enter(Entry entry)
    {
        if (freeRows.TryPop(out var row))
        {
            entries[row - FirstRow] = entry;
        }
        else
        {
            row = FirstRow + entries.Count;
            entries.Add(entry);
        }
        rows[entry.Place] = row;
    }

    private void Note(int from, int to, BothWays legs)
    {
        if (from >= FirstRow)
            EntryAt(from).Legs.TryAdd(to, legs);
    }

    /// <summary>The leg between a place and a hub. A place of the core is its own hub.</summary>
    private readonly record struct Access(int Hub, RoadLeg Leg = default);

    /// <summary><paramref name="Legs"/> are by the row at their other end.</summary>
    private sealed record Entry(Place Place, Dictionary<int, BothWays> Legs)
    {
        public Access Out { get; set; }

        public Access In { get; set; }
    }
}
