namespace Dispatch.Live.Learning;

/// <summary>The middle of some numbers, which no single one can move far.</summary>
internal static class Median
{
    /// <summary>Of one number or more.</summary>
    public static double Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
