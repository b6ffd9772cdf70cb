namespace Dispatch.Live.Facts;

/// <summary>
/// Arithmetic on loads, which have an amount for each dimension. A dimension that one lacks counts as zero.
/// </summary>
internal static class Loads
{
    public static double[] Add(double[] load, double[] more) => Combine(load, more, sign: 1);

    /// <summary>Never below zero, since a changed order may give back more than it took.</summary>
    public static double[] Subtract(double[] load, double[] less) => Combine(load, less, sign: -1);

    private static double[] Combine(double[] first, double[] second, double sign)
    {
        var sum = new double[Math.Max(first.Length, second.Length)];
        for (var dimension = 0; dimension < sum.Length; dimension++)
            sum[dimension] = Math.Max(0, AmountIn(first, dimension) + sign * AmountIn(second, dimension));
        return sum;
    }

    private static double AmountIn(double[] load, int dimension) => dimension < load.Length ? load[dimension] : 0;
}
