using System.Runtime.CompilerServices;

namespace Dispatch.Routing.Tours;

/// <summary>
/// Remembers the legs of a tour, so that only those which a change has brought are priced. The pass that finds them
/// compares numbers, and reads no place.
/// </summary>
internal sealed class TourLegs<TLeg>(Func<int, int, TLeg> price)
    where TLeg : struct
{
    private const int Forgotten = -1;

    // The last tour: its cities in order, the leg that leaves each of them, and by city its position.
    private int[] order = [];
    private TLeg[] legs = [];
    private int[] positions = [];
    private int count;

    /// <summary>Takes turns with <see cref="legs"/>, which must stay as they are while a tour is read.</summary>
    private TLeg[] spare = [];

    /// <summary>Call when the number has been given to another place.</summary>
    public void Forget(int city)
    {
        if (city < positions.Length && order[positions[city]] == city)
            order[positions[city]] = Forgotten;
    }

    public void ForgetAll() => count = 0;

    /// <summary>
    /// The leg from each city to the next, until the next call. Cities are numbered below <paramref name="slots"/>. If
    /// legs <paramref name="areSymmetric"/>, a path that has been reversed is not priced again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<TLeg> Along(ReadOnlySpan<int> cities, int slots, bool areSymmetric)
    {
        MakeRoom(slots);
        var latest = spare.AsSpan(0, cities.Length);
        ReadOnlySpan<int> former = order.AsSpan(0, count);
        var done = 0;
        while (done < cities.Length)
        {
            var from = cities[done];
            var to = cities[done + 1 < cities.Length ? done + 1 : 0];
            var found = 1;
            if (IsLegAt(former, positions[from], from, to))
            {
                found = Math.Max(1, cities[done..].CommonPrefixLength(former[positions[from]..]) - 1);
                legs.AsSpan(positions[from], found).CopyTo(latest[done..]);
            }
            else
            {
                var isReversed = areSymmetric && IsLegAt(former, positions[to], to, from);
                latest[done] = isReversed ? legs[positions[to]] : price(from, to);
            }
            done += found;
        }

        cities.CopyTo(order);
        count = cities.Length;
        for (var at = 0; at < cities.Length; at++)
            positions[cities[at]] = at;
        (legs, spare) = (spare, legs);
        return latest;
    }

    /// <summary>The position may be left over from a tour before that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsLegAt(ReadOnlySpan<int> tour, int position, int from, int to) =>
        position < tour.Length && tour[position] == from && tour[position + 1 < tour.Length ? position + 1 : 0] == to;

    private void MakeRoom(int slots)
    {
        if (slots <= order.Length)
            return;

        Array.Resize(ref order, slots);
        Array.Resize(ref legs, slots);
        Array.Resize(ref positions, slots);
        Array.Resize(ref spare, slots);
    }
}
