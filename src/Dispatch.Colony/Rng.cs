using System.Runtime.CompilerServices;

namespace Dispatch.Colony;

/// <summary>
/// A seeded generator (wyrand) that inlines into a hot loop and gives the same numbers on every runtime.
/// </summary>
internal sealed class Rng(long seed)
{
    /// <summary>2^64 over the golden ratio, which spreads nearby seeds far apart.</summary>
    private const ulong SeedMultiplier = 0x9E3779B97F4A7C15;

    // The two constants of wyrand.
    private const ulong Increment = 0xA0761D6478BD642F;
    private const ulong Mask = 0xE7037ED1A0B428DB;

    /// <summary>The bits of precision in a double.</summary>
    private const int DoubleBits = 53;

    private ulong state = (ulong)seed * SeedMultiplier;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        var next = state + Increment;
        state = next;
        var high = Math.BigMul(next, next ^ Mask, out var low);
        return high ^ low;
    }

    /// <summary>From 0 up to, but not including, <paramref name="bound"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int bound) => (int)(((NextBits() >> 32) * (ulong)bound) >> 32);

    /// <summary>From 0 up to, but not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> (64 - DoubleBits)) * (1.0 / (1L << DoubleBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Chance(double probability) => NextDouble() < probability;

    public double Between(double least, double most) => least + (most - least) * NextDouble();

    public T Pick<T>(IReadOnlyList<T> items) => items[Next(items.Count)];

    /// <summary>A new generator, seeded from this one, such as for another thread.</summary>
    public Rng Fork() => new((long)NextBits());

    public void Shuffle<T>(Span<T> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = Next(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}
