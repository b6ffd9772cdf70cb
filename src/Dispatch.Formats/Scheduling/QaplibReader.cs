using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Formats.Scheduling;

/// <summary>
/// Reads QAPLIB's stream of numbers: the size, two matrices, and perhaps a third with the linear term.
/// </summary>
internal static class QaplibReader
{
    /// <summary>
    /// A file is taken to have three matrices if its count of numbers is nearer to three than to two.
    /// </summary>
    private const double MostForTwoMatrices = 2.5;

    private static readonly string[] EntryNames =
    [
        "an entry of the first matrix",
        "an entry of the second matrix",
        "an entry of the third matrix",
    ];

    /// <summary>Whether <paramref name="count"/> numbers make two or three matrices of this size.</summary>
    public static bool Fits(double size, long count) =>
        size >= 1 && (count == 2 * size * size || count == 3 * size * size);

    public static SchedulingProblem Read(TextLine[] lines)
    {
        var header = lines[0];
        var size = header.ParseWhole(header.Words[0], "the size", least: 1);

        // Some copies put the best known cost after the size.
        var statesCost = header.Words.Length == 2 && !Fits(size, TextLine.CountWords(lines) - 1);
        var matrixStartsInHeader = header.Words.Length > 1 && !statesCost;
        var body = new NumberLines(matrixStartsInHeader ? [header.SkipWords(1), .. lines[1..]] : lines[1..]);

        var count = body.All.Length > MostForTwoMatrices * size * size ? 3 : 2;
        var rows = body.Matrix((long)count * size, size, $"a qap of size {size} with {count} matrices", header);
        double[][][] matrices = [.. rows.Chunk(size).Zip(EntryNames, ValuesOf)];

        var names = SchedulingInstance.NumberedNames(size);
        var qap = new Qap(names, names, matrices[0], matrices[1]) { Costs = matrices.ElementAtOrDefault(2) };
        return new SchedulingProblem("qap", qap);
    }

    private static double[][] ValuesOf(FileNumber[][] matrix, string entryName) =>
        Array.ConvertAll(matrix, row => Array.ConvertAll(row, cell => cell.NotNegative(entryName)));
}
