using System.Runtime.CompilerServices;

namespace Dispatch.Colony;

/// <summary>A seeded generator (wyrand) that inlines into a hot loop and gives the same numbers on every runtime.</summary>
internal sealed class Rng(long seed)
{
    private ulong state = (ulong)seed * 0x9E3779B97F4A7C15;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        var next = state += 0xA0761D6478BD642F;
        return Math.BigMul(next, next ^ 0xE7037ED1A0B428DB, out var low) ^ low;
    }

    /// <summary>From 0 up to, but not including, <paramref name="bound"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int bound) => (int)(((NextBits() >> 32) * (ulong)bound) >> 32);

    /// <summary>From 0 up to, but not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Chance(double probability) => NextDouble() < probability;

    public double Between(double least, double most) => least + (most - least) * NextDouble();

    public T Pick<T>(IReadOnlyList<T> items) => items[Next(items.Count)];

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
