using System.Runtime.CompilerServices;

namespace Dispatch.Live.Tracking;

/// <summary>Where one list has other entries than an earlier one. Either range may be empty.</summary>
internal readonly record struct ListGap(Range Former, Range Latest);

/// <summary>
/// Compares two lists by which objects they hold. It reads no entry, and hashes only those in the gaps. An entry that
/// has moved is in two gaps.
/// </summary>
internal static class ListGaps
{
    /// <summary>In order. Before, between and after them, the lists hold the same objects.</summary>
    public static List<ListGap> Between(ReadOnlySpan<object> before, ReadOnlySpan<object> after)
    {
        List<ListGap> gaps = [];
        var former = 0;
        var latest = 0;
        while (true)
        {
            var shared = SharedAtStart(before[former..], after[latest..]);
            former += shared;
            latest += shared;
            if (former == before.Length && latest == after.Length)
                return gaps;

            var (gone, come) = FirstMeeting(before[former..], after[latest..]);
            gaps.Add(new ListGap(former..(former + gone), latest..(latest + come)));
            former += gone;
            latest += come;
        }
    }

    public static bool AreSame(ReadOnlySpan<object> before, ReadOnlySpan<object> after) =>
        before.Length == after.Length && SharedAtStart(before, after) == before.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int SharedAtStart(ReadOnlySpan<object> before, ReadOnlySpan<object> after)
    {
        var count = 0;
        while (count < before.Length && count < after.Length && before[count] == after[count])
            count++;
        return count;
    }

    /// <summary>The positions of the nearest object that is in both, or else their lengths.</summary>
    private static (int, int) FirstMeeting(ReadOnlySpan<object> before, ReadOnlySpan<object> after)
    {
        Dictionary<object, int> passedBefore = new(ReferenceEqualityComparer.Instance);
        Dictionary<object, int> passedAfter = new(ReferenceEqualityComparer.Instance);
        for (var at = 0; at < Math.Max(before.Length, after.Length); at++)
        {
            if (at < before.Length)
            {
                if (passedAfter.TryGetValue(before[at], out var match))
                    return (at, match);
                passedBefore.TryAdd(before[at], at);
            }
            if (at < after.Length)
            {
                if (passedBefore.TryGetValue(after[at], out var match))
                    return (match, at);
                passedAfter.TryAdd(after[at], at);
            }
        }
        return (before.Length, after.Length);
    }
}
