using System.Runtime.CompilerServices;

namespace Dispatch.Scheduling.Searching;

/// <summary>
/// Comparisons for inner loops. There Math.Max becomes a branch, which is mispredicted half of the time.
/// </summary>
internal static class Branchless
{
    /// <summary>Shifting by this gives all ones for a negative number, and 0 for any other.</summary>
    private const int SignShift = 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Max(long one, long other) => one - ((one - other) & ((one - other) >> SignShift));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long AtLeastZero(long value) => value & ~(value >> SignShift);
}
