namespace Dispatch.Scheduling;

/// <summary>Turns the user's numbers into whole ones by a power of ten. Where none will do, they are rounded up, so that a schedule still has room for every operation.</summary>
internal readonly record struct Units(double Scale, bool IsExact)
{
    private const double FinestScale = 1e6;

    /// <summary><paramref name="ceiling"/> is the largest sum that is to be made of the values.</summary>
    public static Units For(IEnumerable<double[]> values, double ceiling)
    {
        var scale = 1.0;
        var isExact = true;
        foreach (var row in values)
        {
            foreach (var value in row)
            {
                while (isExact && !double.IsInteger(value) && !decimal.IsInteger((decimal)value * (decimal)scale))
                {
                    // A double holds 15 digits of a decimal fraction.
                    if (scale < FinestScale && ceiling * scale * 10 < 1e15)
                        scale *= 10;
                    else
                        isExact = false;
                }
            }
        }
        return new Units(scale, isExact);
    }

    public long ToWhole(double value) =>
        double.IsInteger(value) ? (long)value * (long)Scale : (long)Math.Ceiling((decimal)value * (decimal)Scale);

    public long[] ToWhole(double[] values) => Array.ConvertAll(values, ToWhole);

    public double ToUser(long whole) => whole / Scale;

    /// <summary>The units of a product.</summary>
    public Units Times(Units other) => new(Scale * other.Scale, IsExact && other.IsExact);
}
