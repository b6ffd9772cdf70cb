using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Formats.Scheduling;

/// <summary>
/// Reads OR-Library's stream of numbers for one machine's weighted tardiness. Instances follow each other, each as
/// three lists: all durations, all weights and all due dates. The published files do not state the number of jobs.
/// </summary>
internal static class TardinessReader
{
    private const int Lists = 3;
    private const int DurationList = 0;
    private const int WeightList = 1;
    private const int DueDateList = 2;

    /// <summary>Each of OR-Library's files holds 125 instances.</summary>
    private const int ListsInPublishedFile = 125 * Lists;

    /// <summary>Whether a file with this first line and this many numbers in all could have this layout.</summary>
    public static bool Fits(double[] firstLine, long count) =>
        firstLine is [var jobs] ? count == 1 + Lists * jobs : count % Lists == 0;

    public static SchedulingProblem Read(TextLine[] lines, ReadOptions options)
    {
        var file = new NumberLines(lines);
        var statesSize = StartsWithSize(file);
        var rows = statesSize ? file.Rows[1..] : file.Rows;
        var numbers = statesSize ? file.All[1..] : file.All;
        if (HasRowForEachJob(rows))
        {
            const string Message =
                "this looks like a row for each job, but smtwt lists all durations, then all weights, "
                + "then all due dates; or use the JSON form";
            throw lines[0].Error(Message);
        }

        var size = statesSize
            ? file.All[0].Whole("the number of jobs", 1, int.MaxValue / Lists)
            : InferSize(rows, numbers);
        var perInstance = Lists * size;
        if (size == 0 || numbers.Length == 0 || numbers.Length % perInstance != 0)
        {
            var jobs = statesSize ? $"of {size} jobs" : "job";
            var message =
                $"the file ends after {numbers.Length} numbers, "
                + $"which is not a duration, a weight and a due date for each {jobs}";
            throw lines[^1].Error(message);
        }

        var start = options.PickInstance(numbers.Length / perInstance) * perInstance;
        return new SchedulingProblem("smtwt", InstanceOf(numbers[start..(start + perInstance)], size));
    }

    /// <summary>A first line of one number is the size, unless the file just has one number on each line.</summary>
    private static bool StartsWithSize(NumberLines file) =>
        file.Rows[0] is [var size]
        && (file.All.Length == 1 + Lists * size.Value || file.Rows is [_, { Length: > 1 }, ..]);

    /// <summary>Lines of three numbers are also right for one job, or for instances of three.</summary>
    private static bool HasRowForEachJob(FileNumber[][] rows) =>
        rows.Length is not (1 or Lists or ListsInPublishedFile) && rows.All(row => row.Length == Lists);

    private static OneMachine InstanceOf(FileNumber[] numbers, int size)
    {
        double[] Values(int list, string what)
        {
            var cells = numbers.Skip(list * size).Take(size);
            return [.. cells.Select((cell, job) => cell.NotNegative($"the {what} of job {job + 1}"))];
        }

        return new OneMachine(
            SchedulingInstance.NumberedNames(size),
            Values(DurationList, "duration"),
            Values(WeightList, "weight"),
            Values(DueDateList, "due date")
        );
    }

    /// <summary>
    /// The number of jobs. Any wrong size takes durations or due dates for weights, so the right one has the lightest
    /// weights.
    /// </summary>
    private static int InferSize(FileNumber[][] rows, FileNumber[] numbers)
    {
        var count = numbers.Length;
        var sizeIfPublished = count % ListsInPublishedFile == 0 ? count / ListsInPublishedFile : 0;
        var sizeIfSingle = count / Lists;
        int[] candidates = [.. SizesThatFitLines(rows, count), sizeIfPublished, sizeIfSingle];

        var plausible = candidates.Where(size => size > 1 || size == sizeIfSingle);
        return plausible
            .OrderBy(size => MeanWeight(numbers, size))
            .ThenByDescending(size => size == sizeIfPublished)
            .ThenByDescending(size => size)
            .First();
    }

    /// <summary>
    /// Each list starts on a new line, which leaves a few sizes. A size that fits all but the end of the file is among
    /// them, since the file was then cut short.
    /// </summary>
    private static IEnumerable<int> SizesThatFitLines(FileNumber[][] rows, int count)
    {
        // With one number a line, or all on one, the lines say nothing.
        if (rows.Length == 1 || rows.Length == count)
            return [];

        HashSet<int> lineEnds = [];
        var end = 0;
        foreach (var row in rows)
        {
            end += row.Length;
            lineEnds.Add(end);
        }

        bool EndsEveryList(int size) => Enumerable.Range(1, count / size).All(list => lineEnds.Contains(list * size));
        return lineEnds.Where(size => Lists * size <= count && EndsEveryList(size));
    }

    private static double MeanWeight(FileNumber[] numbers, int size) =>
        size == 0 ? 0 : numbers.Where((_, at) => at / size % Lists == WeightList).Average(cell => cell.Value);
}
