using System.Text.Json;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Scheduling;
using Dispatch.Formats.TextFiles;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Formats.Solutions;

/// <summary>
/// Reads a stated assignment, sequence or schedule: from a JSON result, QAPLIB's <c>.sln</c>, a TSPLIB tour, or bare
/// numbers.
/// </summary>
internal static class SchedulingSolutionReader
{
    public static Solution ReadJson(JsonFields fields, SchedulingProblem problem)
    {
        var solution = problem.Instance switch
        {
            Qap qap => ReadItems(fields.Required("assignment"), new IdIndex("location", qap.Locations)),
            OneMachine machine => ReadItems(fields.Required("sequence"), new IdIndex("job", machine.Jobs)),
            FlowShop shop => ReadItems(fields.Required("sequence"), new IdIndex("job", shop.Jobs)),
            Ordering ordering => ReadOrdering(fields, new IdIndex("job", ordering.Jobs), problem.IsOwnFormat),
            _ => Solution.Empty with { Starts = fields.Required("starts").List(job => job.List(ReadStart)) },
        };
        return solution with { Objective = fields["objective"]?.Choice<SolveObjective>() };
    }

    public static Solution ReadText(TextLine[] lines, SchedulingProblem problem)
    {
        if (problem.Instance is Ordering && !lines[0].StartsWithNumber && TsplibFile.Recognises(lines))
        {
            var nodes = new TsplibFile(lines).Required("TOUR_SECTION").NodeIds();
            return Solution.Empty with { Items = FromOneBased(nodes) };
        }

        var cost = CostOn(lines[^1]);
        var body = cost is null ? lines : lines[..^1];
        if (problem.Instance is Shop)
            return Solution.Empty with { Starts = Array.ConvertAll(body, line => line.Numbers()), Cost = cost };

        Word[] words = [.. body.SelectMany(WordsOn)];
        if (problem.Instance is Qap qap && StartsWithSizeAndCost(words, qap.Objects.Length, body))
            return ReadQaplib(words, qap.Objects.Length);
        return Solution.Empty with { Items = FromOneBased(ReadEntries(words)), Cost = cost };
    }

    private static double ReadStart(JsonValue start) =>
        start.Number(-SchedulingInstance.LargestCost, SchedulingInstance.LargestCost);

    /// <summary>In the tour of an instance in JSON, even a number is an id.</summary>
    private static Solution ReadOrdering(JsonFields fields, IdIndex jobs, bool isOwnFormat) =>
        fields["sequence"] is { } sequence
            ? ReadItems(sequence, jobs)
            : ReadItems(fields.Required("tour"), jobs, numbersAreIds: isOwnFormat);

    /// <summary>A number counts from 1, and text is an id.</summary>
    private static Solution ReadItems(JsonValue list, IdIndex index, bool numbersAreIds = false)
    {
        int ReadItem(JsonValue entry)
        {
            var isPosition = entry.Element.ValueKind == JsonValueKind.Number && !numbersAreIds;
            return isPosition ? entry.Integer() - 1 : index.Find(entry) ?? -1;
        }

        return Solution.Empty with
        {
            Items = list.List(ReadItem),
        };
    }

    /// <summary>Null unless the line is 'Cost value'.</summary>
    private static double? CostOn(TextLine line) =>
        line.Words is [var label, var cost] && label.TrimEnd(':').Equals("Cost", StringComparison.OrdinalIgnoreCase)
            ? line.Parse(cost)
            : null;

    private static IEnumerable<Word> WordsOn(TextLine line)
    {
        var texts = line.Words.SelectMany(word => word.Split(',', StringSplitOptions.RemoveEmptyEntries));
        return texts.Select(text => new Word(line, text));
    }

    /// <summary>Where the count fits neither with those two nor without, the first line's length decides.</summary>
    private static bool StartsWithSizeAndCost(Word[] words, int size, TextLine[] lines)
    {
        if (words.Length < 2 || words.Length == size)
            return false;
        return words.Length == size + 2 || lines[0].Words.Length == 2;
    }

    private static Solution ReadQaplib(Word[] words, int size)
    {
        var statedSize = words[0];
        if (statedSize.Parse() != size)
        {
            throw statedSize.Line.Error(
                $"this is a solution of size {statedSize.Text}, but the instance has {size} objects"
            );
        }

        // A cost can be larger than any number of an instance.
        var cost = long.TryParse(words[1].Text, out var whole) ? whole : words[1].Parse();

        // Some of QAPLIB's files count from 0.
        var entries = ReadEntries(words[2..]);
        var countsFromZero = entries.Order().SequenceEqual(Enumerable.Range(0, entries.Length));
        return Solution.Empty with
        {
            Items = countsFromZero ? entries : FromOneBased(entries),
            Cost = cost,
            MayBeInverse = true,
        };
    }

    /// <summary>Whole numbers, up to a closing -1 if there is one.</summary>
    private static int[] ReadEntries(Word[] words)
    {
        var entries = words.Select(word => word.Line.ParseWhole(word.Text, "the entry", least: TsplibEntry.EndOfList));
        return [.. entries.TakeWhile(entry => entry != TsplibEntry.EndOfList)];
    }

    private static int[] FromOneBased(IEnumerable<int> numbers) => [.. numbers.Select(number => number - 1)];

    /// <summary>A word with the line that it stands on, for its errors.</summary>
    private readonly record struct Word(TextLine Line, string Text)
    {
        public double Parse() => Line.Parse(Text);
    }
}
