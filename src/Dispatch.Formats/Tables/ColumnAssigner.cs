using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>Decides which column holds each field, from the user's choices, the headings and the cells.</summary>
internal sealed class ColumnAssigner(Vocabulary vocabulary, SheetRow heading, SheetRow[] rows)
{
    /// <summary>The first two columns that have the same claim to a field. Both have that field.</summary>
    public (Column First, Column Second)? Tie { get; private set; }

    /// <summary>
    /// The columns that hold a field. Where two could, as 'id' and 'name' could, the surer heading does.
    /// </summary>
    public List<Column> Assign(Column[] columns)
    {
        var candidates = columns.Select(CandidateFor).OfType<Candidate>().ToList();
        List<Column> assigned = [];
        foreach (var rivals in candidates.Select(one => ToldByUnit(one, candidates)).GroupBy(one => one.Match.Field))
        {
            var ranked = rivals.OrderBy(candidate => candidate.Match.Rank).ToArray();
            var best = ranked[0];
            if (ranked is [_, var second, ..] && AreTied(best, second))
            {
                // Of two guesses, neither is taken. Any id will do, though, and a place is needed.
                if (best.Match.IsLoose && best.Match.Field.IsOptional)
                    continue;
                if (!best.Match.IsLoose || best.Match.Field.Kind != FieldKind.Text)
                    Tie ??= (best.Assigned, second.Assigned);
            }
            assigned.Add(best.Assigned);
        }
        return assigned;
    }

    private static bool HasDigit(string text) => text.AsSpan().ContainsAnyInRange('0', '9');

    /// <summary>A time that is misspelt should get its error, but 'V1' is none.</summary>
    private static bool MayBeTime(string text) =>
        text.TrimStart('[', '(') is [>= '0' and <= '9', ..] || text.Contains(':') || DateText.MayBeDate(text);

    private static bool IsLoneWordForTime(string text) =>
        HeadingWords.Of(text) is { Words: ["from" or "to" or "start" or "end"], Unit: "" };

    private static bool IsAmount(string text) =>
        NumberText.IsNumeral(text) || NumberText.SplitUnit(text) is not null || DurationText.IsDuration(text);

    /// <summary>'Capacity (kg)' beside 'Capacity (m3)' is the limit on weight.</summary>
    private static Candidate ToldByUnit(Candidate candidate, List<Candidate> all)
    {
        var match = candidate.Match;
        var hasTwin = all.Exists(other =>
            other.Match.Field == match.Field && other.Match.Rank == match.Rank && other.Match.Unit != match.Unit
        );
        return hasTwin && match.Field.InUnit?.Invoke(match.Unit) is { } field
            ? candidate with
            {
                Match = match with { Field = field },
            }
            : candidate;
    }

    private Candidate? CandidateFor(Column column)
    {
        if (Array.Find(vocabulary.Choices, choice => choice.IsFor(column)) is { } chosen)
            return chosen.Field is null ? null : new Candidate(column, vocabulary.MatchChosen(chosen, column.Heading));
        if (heading[column.Index].IsEmpty)
            return null;

        var match = Array.Find(vocabulary.FindAll(column.Heading), match => CellsAgree(column, match));
        return match is null ? null : new Candidate(column, match);
    }

    /// <summary>The less sure the heading, the more the cells must look like the field's.</summary>
    private bool CellsAgree(Column column, HeadingMatch match)
    {
        var field = match.Field;
        if (match.Rank == 0)
            return true;

        // Once the user has set a column aside, the next in line for the id must not fail as that one did.
        if (field.Name == "id" && (match.IsLoose || vocabulary.Choices.Any(DeclinesId)))
            return TellsRowsApart(column);

        string[] texts = [.. rows.Select(row => row[column.Index].Text).Where(text => text.Length > 0)];
        bool IsKnownWord(string text) => field.IsValue?.Invoke(text) == true;

        // Over nothing but words, a heading such as 'Size' or 'Items' means something else than our field.
        if (!match.IsLoose)
            return field.Kind == FieldKind.Text || texts.Length == 0 || texts.Any(HasDigit) || texts.Any(IsKnownWord);

        string[] values = [.. texts.Where(text => !TableRow.IsPlaceholder(text))];

        // Over bare numbers, 'Van' is Dutch for 'from' only beside a 'Tot'.
        var isLoneWord = IsLoneWordForTime(column.Heading) && heading.Texts.Count(IsLoneWordForTime) == 1;
        var fitting = values.Count(text =>
            field.Kind switch
            {
                FieldKind.Text => field.IsValue is null || IsKnownWord(text),
                FieldKind.Number => IsAmount(text) || IsKnownWord(text),
                FieldKind.Time => MayBeTime(text) && !(isLoneWord && NumberText.IsNumber(text)),
                _ => HasDigit(text),
            }
        );
        return fitting > 0 && 2 * fitting >= values.Length;
    }

    private bool DeclinesId(ColumnChoice choice) =>
        choice.Field is null && vocabulary.Find(choice.Heading)?.Field.Name == "id";

    private bool TellsRowsApart(Column column)
    {
        var records = rows.Where((row, at) => !Footers.MayBeOne(row) && !(at == 0 && !row.Texts.Any(HasDigit)));
        string[] ids = [.. records.Select(row => row[column.Index].Text)];
        return !ids.Contains("") && ids.Distinct().Count() == ids.Length;
    }

    private bool AreTied(Candidate one, Candidate other) =>
        one.Match.Rank == other.Match.Rank && rows.Any(row => row[one.Column.Index] != row[other.Column.Index]);

    /// <summary>A column whose heading names a field, which another column may name too.</summary>
    private sealed record Candidate(Column Column, HeadingMatch Match)
    {
        public Column Assigned => Column with { Field = Match.Field, Unit = Match.Unit, IsLoose = Match.IsLoose };
    }
}
