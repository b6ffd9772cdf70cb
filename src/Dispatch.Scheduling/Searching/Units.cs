namespace Dispatch.Scheduling.Searching;

/// <summary>
/// Turns the user's numbers into whole ones by a power of ten. Where none will do, they are rounded up, so that a
/// schedule still has time for every operation.
/// </summary>
internal readonly record struct Units(double Scale, bool IsExact)
{
    private const double FinestScale = 1e6;

    /// <summary>A double holds 15 digits of a decimal fraction.</summary>
    private const double LargestScaledSum = 1e15;

    private const double DecimalPlace = 10;

    /// <summary>
    /// The least scale that makes all the values whole. <paramref name="ceiling"/> is the largest sum that is to be
    /// made of them.
    /// </summary>
    public static Units For(IEnumerable<double[]> values, double ceiling)
    {
        var scale = 1.0;
        foreach (var row in values)
        {
            foreach (var value in row)
            {
                while (!double.IsInteger(value) && !decimal.IsInteger((decimal)value * (decimal)scale))
                {
                    var canRefine = scale < FinestScale && ceiling * scale * DecimalPlace < LargestScaledSum;
                    if (!canRefine)
                        return new Units(scale, IsExact: false);
                    scale *= DecimalPlace;
                }
            }
        }
        return new Units(scale, IsExact: true);
    }

    public long ToWhole(double value) =>
        double.IsInteger(value) ? (long)value * (long)Scale : (long)Math.Ceiling((decimal)value * (decimal)Scale);

    public long[] ToWhole(double[] values) => Array.ConvertAll(values, ToWhole);

    public double ToUser(long whole) => whole / Scale;

    /// <summary>The units of a product.</summary>
    public Units Times(Units other) => new(Scale * other.Scale, IsExact && other.IsExact);
}
