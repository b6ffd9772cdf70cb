namespace Dispatch.Formats.Vroom;

/// <summary>Helpers for the matrices of durations, distances and costs.</summary>
internal static class SquareMatrix
{
    public static double[][] Zeros(int size) => [.. Enumerable.Range(0, size).Select(_ => new double[size])];

    /// <summary>Whether staying in one place is free. So it is where there is no matrix.</summary>
    public static bool HasZeroDiagonal(double[][]? matrix) =>
        matrix is null || matrix.Index().All(row => row.Item[row.Index] == 0);

    public static double SumOfFinite(double[][] matrix) => matrix.Sum(row => row.Where(double.IsFinite).Sum());
}
