using System.Text.RegularExpressions;
using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>TSPLIB's sequential ordering: a path from the first node to the last, where -1 in a row says that the column's node comes earlier.</summary>
internal static partial class SopReader
{
    public static bool Recognises(TextLine[] lines) =>
        lines.TakeWhile(line => !line.StartsWithNumber).Any(line => TypeLine().IsMatch(line.Text));

    public static SchedulingProblem Read(TsplibFile file)
    {
        var dimension = file.Required("DIMENSION");
        var section = file.Required("EDGE_WEIGHT_SECTION");
        var size = dimension.Line.Whole(dimension.Count, "DIMENSION", 1);
        if (file["EDGE_WEIGHT_FORMAT"] is { Word: not "FULL_MATRIX" } format)
            throw format.Line.Error("a SOP needs a FULL_MATRIX");
        var rows = new NumberLines(WithoutDimension(section.Rows, size)).Matrix(
            size,
            size,
            $"the matrix of DIMENSION {size}",
            section.Line
        );

        List<Precedence> precedences = [];
        double[][] setups = [.. rows.Select(_ => new double[size])];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
            {
                if (row == column)
                    continue;
                if (rows[row][column].Value == -1 || column == 0 || row == size - 1)
                    precedences.Add(new Precedence(column, row));
                if (rows[row][column].Value != -1)
                    setups[row][column] = rows[row][column].Amount("a cost");
            }
        }
        if (Precedence.FindCycle(size, [.. precedences]) is [_, ..] cycle)
        {
            var blamed = cycle
                .Where((node, at) => rows[node][cycle[(at + cycle.Length - 1) % cycle.Length]].Value == -1)
                .Last();
            throw rows[blamed]
                [0]
                .Line.Error(
                    $"the precedences form a cycle: node {string.Join(" before ", cycle.Append(cycle[0]).Select(node => node + 1))}"
                );
        }
        return new SchedulingProblem("sop", new Ordering(SchedulingInstance.Numbered(size), setups, [.. precedences]));
    }

    /// <summary>TSPLIB's own files repeat the dimension before the matrix, and SOPLIB's do not.</summary>
    private static IEnumerable<TextLine> WithoutDimension(List<TextLine> lines, int size)
    {
        if (lines is not [var first, ..] || first.Parse(first.Words[0]) != size)
            return lines;
        if (first.Words.Length == 1 && size > 1)
            return lines.Skip(1);
        var isRepeated = lines.Sum(line => (long)line.Words.Length) == (long)size * size + 1;
        return isRepeated
            ? lines.Skip(1).Prepend(new TextLine(first.Number, string.Join(' ', first.Words[1..])))
            : lines;
    }

    [GeneratedRegex("""^TYPE\s*[:=]?\s*"?SOP\b""", RegexOptions.IgnoreCase)]
    private static partial Regex TypeLine();
}
