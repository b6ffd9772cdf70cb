using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Colony;

/// <summary>
/// Arithmetic on rows of floats, a vector at a time. The runtime picks the widest vectors that the processor has.
/// </summary>
internal static class VectorMath
{
    /// <summary>Each value becomes value × <paramref name="factor"/>, kept within bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<float> values, float factor, float least, float most)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        foreach (ref var vector in vectors)
        {
            var raised = Vector.MaxNative(new Vector<float>(least), vector * factor);
            vector = Vector.MinNative(new Vector<float>(most), raised);
        }

        foreach (ref var value in values[(vectors.Length * Vector<float>.Count)..])
            value = float.MinNative(most, float.MaxNative(least, value * factor));
    }

    /// <summary>Multiplies element by element. <paramref name="product"/> may be one of the two factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> product)
    {
        var at = 0;
        for (; at + Vector<float>.Count <= left.Length; at += Vector<float>.Count)
            (new Vector<float>(left[at..]) * new Vector<float>(right[at..])).CopyTo(product[at..]);
        for (; at < left.Length; at++)
            product[at] = left[at] * right[at];
    }

    /// <summary>Adds each value to the sum at the same index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<float> values, Span<float> sums)
    {
        var at = 0;
        for (; at + Vector<float>.Count <= values.Length; at += Vector<float>.Count)
            (new Vector<float>(values[at..]) + new Vector<float>(sums[at..])).CopyTo(sums[at..]);
        for (; at < values.Length; at++)
            sums[at] += values[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Sum(ReadOnlySpan<float> values)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        var sums = Vector<float>.Zero;
        foreach (var vector in vectors)
            sums += vector;

        var sum = Vector.Sum(sums);
        foreach (var value in values[(vectors.Length * Vector<float>.Count)..])
            sum += value;
        return sum;
    }

    /// <summary>The first index of the largest value, or -1 if none is above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int IndexOfLargest(ReadOnlySpan<float> values)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        var tops = Vector<float>.Zero;
        foreach (var vector in vectors)
            tops = Vector.MaxNative(tops, vector);

        float top = 0;
        for (var lane = 0; lane < Vector<float>.Count; lane++)
            top = float.MaxNative(top, tops[lane]);
        foreach (var value in values[(vectors.Length * Vector<float>.Count)..])
            top = float.MaxNative(top, value);

        // Searching for the bits as integers is vectorized too.
        return top > 0 ? MemoryMarshal.Cast<float, int>(values).IndexOf(BitConverter.SingleToInt32Bits(top)) : -1;
    }

    /// <summary>
    /// The index at which the running sum passes <paramref name="target"/>. Rounding never makes it the index of a 0.
    /// It is -1 if all values are 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int IndexOfSum(ReadOnlySpan<float> values, float target)
    {
        // Skip whole vectors first.
        var at = 0;
        foreach (var vector in MemoryMarshal.Cast<float, Vector<float>>(values))
        {
            var sum = Vector.Sum(vector);
            if (sum > target)
                break;
            target -= sum;
            at += Vector<float>.Count;
        }

        for (; at < values.Length; at++)
        {
            target -= values[at];
            if (target < 0)
                return at;
        }

        // Rounding left the sum short of the target.
        var last = values.Length - 1;
        while (last >= 0 && values[last] == 0)
            last--;
        return last;
    }

    /// <summary>Exponents are nearly always small whole numbers, for which multiplying is many times faster.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Power(double value, double exponent) =>
        exponent switch
        {
            0 => 1,
            1 => value,
            2 => value * value,
            5 => value * value * (value * value) * value,
            _ => Math.Pow(value, exponent),
        };
}
