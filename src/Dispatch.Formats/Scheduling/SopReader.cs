using System.Text.RegularExpressions;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Formats.Scheduling;

/// <summary>
/// Reads TSPLIB's sequential ordering problem: a path from the first node to the last, where -1 in a row says that the
/// column's node comes earlier.
/// </summary>
internal static partial class SopReader
{
    private const double ComesEarlier = -1;

    public static bool Recognises(TextLine[] lines) =>
        lines.TakeWhile(line => !line.StartsWithNumber).Any(line => TypeLine().IsMatch(line.Text));

    public static SchedulingProblem Read(TsplibFile file)
    {
        var matrix = ReadMatrix(file);
        var size = matrix.Length;

        List<Precedence> precedences = [];
        double[][] setups = [.. matrix.Select(_ => new double[size])];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
            {
                if (row == column)
                    continue;

                // The first node comes before all others and the last after them, whether the file says so or not.
                var cell = matrix[row][column];
                if (cell.Value == ComesEarlier || column == 0 || row == size - 1)
                    precedences.Add(new Precedence(column, row));
                if (cell.Value != ComesEarlier)
                    setups[row][column] = cell.NotNegative("a cost");
            }
        }

        if (Precedence.FindCycle(size, [.. precedences]) is [_, ..] cycle)
            throw CycleError(cycle, matrix);
        return new SchedulingProblem(
            "sop",
            new Ordering(SchedulingInstance.NumberedNames(size), setups, [.. precedences])
        );
    }

    private static FileNumber[][] ReadMatrix(TsplibFile file)
    {
        var dimension = file.Required("DIMENSION");
        var section = file.Required("EDGE_WEIGHT_SECTION");
        var size = dimension.Line.Whole(dimension.AsCount(), "DIMENSION", least: 1);
        if (file["EDGE_WEIGHT_FORMAT"] is { Word: not "FULL_MATRIX" } format)
            throw format.Line.Error("a SOP needs a FULL_MATRIX");

        var numbers = new NumberLines(WithoutDimension(section.Rows, size));
        return numbers.Matrix(size, size, $"the matrix of DIMENSION {size}", section.Line);
    }

    /// <summary>TSPLIB's own files repeat the dimension before the matrix, and SOPLIB's do not.</summary>
    private static IEnumerable<TextLine> WithoutDimension(List<TextLine> lines, int size)
    {
        if (lines is not [var first, ..] || first.Parse(first.Words[0]) != size)
            return lines;
        if (first.Words.Length == 1 && size > 1)
            return lines.Skip(1);

        var hasOneTooMany = TextLine.CountWords(lines) == (long)size * size + 1;
        return hasOneTooMany ? lines.Skip(1).Prepend(first.SkipWords(1)) : lines;
    }

    /// <summary>Blames the row of the cycle's last precedence that the file itself states.</summary>
    private static InputException CycleError(int[] cycle, FileNumber[][] matrix)
    {
        int NodeBefore(int at) => cycle[(at + cycle.Length - 1) % cycle.Length];

        var blamed = cycle.Where((node, at) => matrix[node][NodeBefore(at)].Value == ComesEarlier).Last();
        var nodes = string.Join(" before ", cycle.Append(cycle[0]).Select(node => node + 1));
        return matrix[blamed][0].Error($"the precedences form a cycle: node {nodes}");
    }

    [GeneratedRegex("""^TYPE\s*[:=]?\s*"?SOP\b""", RegexOptions.IgnoreCase)]
    private static partial Regex TypeLine();
}
