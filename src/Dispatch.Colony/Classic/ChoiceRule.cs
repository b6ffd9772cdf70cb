using System.Runtime.CompilerServices;

namespace Dispatch.Colony.Classic;

/// <summary>
/// How an ant picks its next step: the heaviest with chance <paramref name="Greedy"/> (q0), any with chance
/// <paramref name="Uniform"/> (r0), and otherwise in proportion to weight. Every rule of the literature is a setting of
/// these two.
/// </summary>
internal readonly record struct ChoiceRule(double Greedy, double Uniform)
{
    /// <summary>
    /// A weight of 0 means "not allowed", so allowed ones stay within these bounds, where sums are safe too.
    /// </summary>
    public const float LeastWeight = 1e-30f;
    public const float MostWeight = 1e30f;

    public static ChoiceRule RandomProportional => default;

    public static ChoiceRule PseudoRandomProportional(double q0) => new(q0, 0);

    public static ChoiceRule PseudoRandom(double q0) => new(q0, 1 - q0);

    /// <summary>The weight of an allowed step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Allowed(double weight) =>
        weight > LeastWeight ? (float)double.MinNative(weight, MostWeight) : LeastWeight;

    /// <summary>The index of the chosen weight, or -1 if all are 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Pick(ReadOnlySpan<float> weights, Rng rng)
    {
        var draw = Greedy + Uniform > 0 ? rng.NextDouble() : 1;
        if (draw < Greedy)
            return VectorMath.IndexOfLargest(weights);
        return draw >= Greedy + Uniform ? PickInProportion(weights, rng) : PickUniformly(weights, rng);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PickInProportion(ReadOnlySpan<float> weights, Rng rng)
    {
        var sum = VectorMath.Sum(weights);
        return sum > 0 ? VectorMath.IndexOfSum(weights, sum * (float)rng.NextDouble()) : -1;
    }

    /// <summary>Reservoir sampling over the allowed steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PickUniformly(ReadOnlySpan<float> weights, Rng rng)
    {
        var chosen = -1;
        var allowed = 0;
        for (var at = 0; at < weights.Length; at++)
        {
            if (weights[at] > 0)
            {
                allowed++;
                if (rng.Next(allowed) == 0)
                    chosen = at;
            }
        }
        return chosen;
    }
}
