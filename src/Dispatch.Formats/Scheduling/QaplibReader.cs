using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>QAPLIB's stream: the size, two matrices, and perhaps a third with the linear term.</summary>
internal static class QaplibReader
{
    private static readonly string[] Entries =
    [
        "an entry of the first matrix",
        "an entry of the second matrix",
        "an entry of the third matrix",
    ];

    public static bool Fits(double size, long count) =>
        size >= 1 && (count == 2 * size * size || count == 3 * size * size);

    public static SchedulingProblem Read(TextLine[] lines)
    {
        var header = lines[0];
        var count = lines.Sum(line => (long)line.Words.Length);
        var size = header.Whole(header.Parse(header.Words[0]), "the size", 1);
        // Some copies put the best known cost after the size.
        var skipped = header.Words.Length == 2 && !Fits(size, count - 1) ? 2 : 1;
        var body = new NumberLines(
            header.Words.Length > skipped
                ? [new TextLine(header.Number, string.Join(' ', header.Words[skipped..])), .. lines[1..]]
                : lines[1..]
        );
        var matrices = body.Cells.Length > 2.5 * size * size ? 3 : 2;
        var rows = body.Matrix((long)matrices * size, size, $"a qap of size {size} with {matrices} matrices", header);
        double[][][] read =
        [
            .. rows.Chunk(size)
                .Select(
                    (matrix, at) =>
                        Array.ConvertAll(matrix, row => Array.ConvertAll(row, cell => cell.Amount(Entries[at])))
                ),
        ];
        var names = SchedulingInstance.Numbered(size);
        return new SchedulingProblem(
            "qap",
            new Qap(names, names, read[0], read[1]) { Costs = read.ElementAtOrDefault(2) }
        );
    }
}
