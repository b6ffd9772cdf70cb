using System.Runtime.InteropServices;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Tracking;

namespace Dispatch.Live.Planning;

/// <summary>
/// The unassigned orders of the next plan. An entry that comes out as it was stays the same object, as a route does.
/// Only those that are not the very objects which were given last time are read.
/// </summary>
internal sealed class UnassignedList
{
    /// <summary>What <see cref="published"/> was made from, entry for entry.</summary>
    private List<Unassigned> given = [];

    /// <summary>Takes turns with <see cref="given"/>, since a long list is costly to allocate.</summary>
    private List<Unassigned> spare = [];
    private Unassigned[] published = [];

    /// <summary>The parts joined, as the list that follows <paramref name="former"/>.</summary>
    public Unassigned[] Follow(Unassigned[] former, IEnumerable<IEnumerable<Unassigned>> parts)
    {
        if (former != published)
            given = [.. former];

        var latest = spare;
        latest.Clear();
        foreach (var part in parts)
            latest.AddRange(part);

        var gaps = ListGaps.Between(CollectionsMarshal.AsSpan(given), CollectionsMarshal.AsSpan(latest));
        published = gaps.Count == 0 ? former : Merge(former, latest, gaps);
        spare = given;
        given = latest;
        return published;
    }

    private static Unassigned[] Merge(Unassigned[] former, List<Unassigned> latest, List<ListGap> gaps)
    {
        var known = gaps.SelectMany(gap => former[gap.Former]).ToLookup(entry => entry.Order);
        var merged = new Unassigned[latest.Count];
        var passed = new ListGap(..0, ..0);
        foreach (var gap in gaps)
        {
            former.AsSpan(passed.Former.End..gap.Former.Start).CopyTo(merged.AsSpan(passed.Latest.End));
            for (var at = gap.Latest.Start.Value; at < gap.Latest.End.Value; at++)
                merged[at] = AsKnown(latest[at]);
            passed = gap;
        }

        former.AsSpan(passed.Former.End).CopyTo(merged.AsSpan(passed.Latest.End));
        return ListGaps.AreSame(former, merged) ? former : merged;

        Unassigned AsKnown(Unassigned entry) => known[entry.Order].FirstOrDefault(entry.Equals, entry);
    }
}
