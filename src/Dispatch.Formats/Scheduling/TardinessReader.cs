using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>OR-Library's one-machine stream: instances in turn, each with all durations, all weights and all due dates. It does not state their size.</summary>
internal static class TardinessReader
{
    private const int PublishedInstances = 125;

    public static SchedulingProblem Read(TextLine[] lines, ReadOptions options)
    {
        var numbers = new NumberLines(lines);
        var isHeaded =
            numbers.Rows[0] is [var stated]
            && (numbers.Cells.Length == 1 + 3 * stated.Value || numbers.Rows is [_, { Length: > 1 }, ..]);
        var (rows, cells) = isHeaded ? (numbers.Rows[1..], numbers.Cells[1..]) : (numbers.Rows, numbers.Cells);
        if (rows.Length is not (1 or 3 or 3 * PublishedInstances) && rows.All(row => row.Length == 3))
            throw lines[0]
                .Error(
                    "this looks like a row for each job, but smtwt lists all durations, then all weights, then all due dates; or use the JSON form"
                );
        var size = isHeaded ? numbers.Cells[0].Whole("the number of jobs", 1, int.MaxValue / 3) : SizeOf(rows, cells);
        if (size == 0 || cells.Length == 0 || cells.Length % (3 * size) != 0)
            throw lines[^1]
                .Error(
                    $"the file ends after {cells.Length} numbers, which is not a duration, a weight and a due date for each {(isHeaded ? $"of {size} jobs" : "job")}"
                );
        var chosen = cells.AsSpan(options.Pick(cells.Length / (3 * size)) * 3 * size, 3 * size).ToArray();
        return new SchedulingProblem(
            "smtwt",
            new OneMachine(
                SchedulingInstance.Numbered(size),
                Part(0, "duration"),
                Part(1, "weight"),
                Part(2, "due date")
            )
        );

        double[] Part(int part, string what) =>
            [.. chosen.Skip(part * size).Take(size).Select((cell, job) => cell.Amount($"the {what} of job {job + 1}"))];
    }

    /// <summary>
    /// Each list starts on a new line, which leaves a few sizes. Any wrong one takes durations or due dates for weights, so the right one has the
    /// lightest weights. A size that fits all but the end of the file is returned too, since the file was then cut short.
    /// </summary>
    private static int SizeOf(Figure[][] rows, Figure[] cells)
    {
        var lineEnds = new HashSet<int>();
        var count = 0;
        foreach (var row in rows)
            lineEnds.Add(count += row.Length);
        var published = count % (3 * PublishedInstances) == 0 ? count / (3 * PublishedInstances) : 0;
        // With one number a line, or all on one, the lines say nothing.
        IEnumerable<int> sizes =
            rows.Length == 1 || rows.Length == count
                ? [published, count / 3]
                : lineEnds
                    .Where(size =>
                        3 * size <= count
                        && Enumerable.Range(1, count / size).All(list => lineEnds.Contains(list * size))
                    )
                    .Append(published)
                    .Append(count / 3);
        return sizes
            .Where(size => size > 1 || size == count / 3)
            .OrderBy(MeanWeight)
            .ThenByDescending(size => size == published)
            .ThenByDescending(size => size)
            .First();

        double MeanWeight(int size) =>
            size == 0 ? 0 : cells.Where((_, at) => at / size % 3 == 1).Average(cell => cell.Value);
    }
}
