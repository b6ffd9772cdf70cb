using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>Reads a stated assignment, sequence or timetable: from a JSON result, QAPLIB's <c>.sln</c>, a TSPLIB tour, or bare numbers.</summary>
internal static class SchedulingSolutions
{
    public static Solution ReadJson(JsonFields fields, SchedulingProblem problem) =>
        problem.Instance switch
        {
            Qap qap => Listed(fields.Required("assignment"), qap.Locations, "location"),
            OneMachine machine => Listed(fields.Required("sequence"), machine.Jobs, "job"),
            FlowShop shop => Listed(fields.Required("sequence"), shop.Jobs, "job"),
            Ordering ordering => Listed(
                fields["sequence"] ?? fields.Required("tour"),
                ordering.Jobs,
                "job",
                numbersAreIds: problem.IsOwnFormat && fields["sequence"] is null
            ),
            _ => new Solution(null, [])
            {
                Starts = fields
                    .Required("starts")
                    .List(job =>
                        job.List(start => start.Number(-SchedulingInstance.LargestCost, SchedulingInstance.LargestCost))
                    ),
            },
        };

    public static Solution ReadText(TextLine[] lines, SchedulingProblem problem)
    {
        if (problem.Instance is Ordering && !lines[0].StartsWithNumber && TsplibFile.Recognises(lines))
            return new Solution(null, [])
            {
                Items = [.. new TsplibFile(lines).Required("TOUR_SECTION").Ids(int.MaxValue).Select(node => node - 1)],
            };
        var costLine =
            lines[^1].Words is [var word, _] && word.TrimEnd(':').Equals("Cost", StringComparison.OrdinalIgnoreCase)
                ? lines[^1]
                : null;
        var body = costLine is null ? lines : lines[..^1];
        var stated = new Solution(null, []) { Cost = costLine?.Parse(costLine.Words[1]) };
        if (problem.Instance is Shop)
            return stated with { Starts = Array.ConvertAll(body, line => line.Numbers()) };

        var words = body.SelectMany(line =>
                line.Words.SelectMany(text => text.Split(',', StringSplitOptions.RemoveEmptyEntries))
                    .Select(text => (line, text))
            )
            .ToArray();
        if (
            problem.Instance is Qap { Objects.Length: var size }
            && words is [var first, var cost, ..]
            && (words.Length == size + 2 || (words.Length != size && body[0].Words.Length == 2))
        )
        {
            if (first.line.Parse(first.text) != size)
                throw first.line.Error($"this is a solution of size {first.text}, but the instance has {size} objects");
            // A cost can be larger than any number of an instance.
            stated = stated with
            {
                Cost = long.TryParse(cost.text, out var whole) ? whole : cost.line.Parse(cost.text),
                MayBeInverse = true,
            };
            words = words[2..];
        }
        int[] numbers =
        [
            .. words
                .Select(item => item.line.Whole(item.line.Parse(item.text), "the entry", -1))
                .TakeWhile(number => number != -1),
        ];
        // Some of QAPLIB's files count from 0.
        var countsFromZero = stated.MayBeInverse && numbers.Order().SequenceEqual(Enumerable.Range(0, numbers.Length));
        return stated with { Items = countsFromZero ? numbers : Array.ConvertAll(numbers, number => number - 1) };
    }

    /// <summary>A number counts from 1, and text is a name.</summary>
    private static Solution Listed(JsonValue list, string[] names, string what, bool numbersAreIds = false)
    {
        var roll = new Roll(what, names);
        return new Solution(null, [])
        {
            Items = list.List(entry =>
                entry.Element.ValueKind == JsonValueKind.Number && !numbersAreIds
                    ? entry.Integer() - 1
                    : roll.Find(entry) ?? -1
            ),
        };
    }
}
