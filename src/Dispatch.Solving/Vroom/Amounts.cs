namespace Dispatch.Solving.Vroom;

/// <summary>Arithmetic on VROOM's amounts, which have a number for each kind of load.</summary>
internal static class Amounts
{
    public static double[] Plus(double[] one, double[] other) => [.. one.Zip(other, (x, y) => x + y)];

    public static double[] Minus(double[] one, double[] other) => [.. one.Zip(other, (x, y) => x - y)];

    public static double[] Sum(IEnumerable<double[]> amounts, int size) => amounts.Aggregate(new double[size], Plus);

    /// <summary>Whether any kind of load is over its limit.</summary>
    public static bool Exceed(double[] amounts, double[] limits) =>
        amounts.Zip(limits).Any(pair => pair.First > pair.Second);
}
