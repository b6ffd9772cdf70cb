using System.Text.RegularExpressions;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>The fields of one kind of table, by heading.</summary>
internal sealed partial class Vocabulary
{
    private const int LongestHeading = 80;
    private const int ChosenWeight = 2;
    private const string ShortUnits = "s|secs?|seconds|mins?|minutes|h|hrs?|hours|m|km|mi|miles|kg|lbs?|t|l|m3|deg";

    private readonly Dictionary<string, HeadingMatch> byHeading = [];
    private readonly WordMatcher wordMatcher;

    /// <param name="fields">Of two with one heading, the first has it.</param>
    /// <param name="subjects">The words for what a row is, which any heading may have too.</param>
    public Vocabulary(IEnumerable<Field> fields, params string[] subjects)
    {
        wordMatcher = new WordMatcher(byHeading, subjects);
        Fields = [.. fields];
        foreach (var field in Fields)
        {
            foreach (var (rank, heading) in field.Headings.Index())
                byHeading.TryAdd(heading, new HeadingMatch(field, rank));
        }
    }

    private Vocabulary(Vocabulary usual, ColumnChoice[] choices, string choicePrefix)
    {
        wordMatcher = usual.wordMatcher;
        ChoicePrefix = choicePrefix;
        Fields = usual.Fields;
        byHeading = usual.byHeading;
        Choices = choices;
    }

    public Field[] Fields { get; }

    /// <summary>These outrank whatever a heading says.</summary>
    public ColumnChoice[] Choices { get; } = [];

    /// <summary>What leads a field's name in a choice. Null if the user cannot choose this table's columns.</summary>
    public string? ChoicePrefix { get; }

    public Vocabulary With(ColumnChoice[] choices, string choicePrefix) => new(this, choices, choicePrefix);

    public static bool IsUnit(string text) => Unit().IsMatch(text) || Units.IsKnown(Spelling.Compact(text));

    /// <summary>The unit in a remark such as 'gross, in kg'. Without a known one, the whole remark.</summary>
    public static string UnitIn(string remark) =>
        HeadingWords.Of(remark).Unit is [_, ..] known && !remark.Contains(':') ? known : Spelling.Compact(remark);

    /// <summary>How many different fields these headings name. One that the user has chosen counts for two.</summary>
    public int CountFields(IEnumerable<string> headings)
    {
        string[] texts = [.. headings];

        // A row with a number is most likely data, whose words would be slow to search and might mislead.
        var isData = texts.Any(text => NumberText.IsNumeral(text.Trim(' ', '"')));
        var matches = texts.Select(heading => isData ? FindExactly(heading) : Find(heading));
        var named = matches.Select(match => match?.Field).OfType<Field>().Distinct().Count();
        return named + ChosenWeight * Choices.Count(choice => texts.Any(choice.HasHeading));
    }

    /// <summary>What a column holds that the user has chosen a field for.</summary>
    public HeadingMatch MatchChosen(ColumnChoice choice, string heading)
    {
        string?[] units = [choice.Unit, HeadingWords.Of(heading).Unit, FindExactly(heading)?.Unit];
        return new HeadingMatch(choice.Field!, Rank: -1, Array.Find(units, unit => unit is [_, ..]) ?? "");
    }

    /// <summary>The field that a heading most likely names, if any.</summary>
    public HeadingMatch? Find(string heading) => FindAll(heading).FirstOrDefault();

    /// <summary>The fields that a heading may name, the likeliest first.</summary>
    public HeadingMatch[] FindAll(string heading)
    {
        var exact = FindExactly(heading);
        if (exact is not null && (exact.Unit.Length == 0 || Units.IsKnown(exact.Unit)))
            return [exact];

        // A colon amid the words is the sign of a title, or of a benchmark's keyword.
        var isHeading = heading.Length <= LongestHeading && !Labelled().IsMatch(heading);
        var loose = isHeading ? wordMatcher.Match(HeadingWords.Of(heading)) : [];

        // In 'Window (start)', the brackets hold no unit.
        var isOtherField = loose is [var best, ..] && WordMatcher.IsWhole(best) && best.Field != exact?.Field;
        return exact is null || isOtherField ? loose : [exact];
    }

    /// <summary>The field that has this very heading, which may end in a unit: 'Service (min)', 'weight_kg'.</summary>
    public HeadingMatch? FindExactly(string heading)
    {
        // '#' is the id if no other column is.
        if (heading.Trim(' ', '"') == "#" && byHeading.TryGetValue("id", out var id))
            return id with { Rank = int.MaxValue };
        if (heading.Length > LongestHeading || !heading.Any(char.IsLetter))
            return null;

        if (!byHeading.TryGetValue(Spelling.Compact(heading), out var match))
            return FindWithUnit(UnitInBrackets().Match(heading)) ?? FindWithUnit(UnitAsSuffix().Match(heading));

        // Some headings are known with their unit, as 'kg' and 'capacity m3' are.
        var unit = match.Rank > 0 && match.Field.Kind == FieldKind.Number ? HeadingWords.Of(heading).Unit : "";
        return Units.MeasureOf(unit) is Measure.Weight or Measure.Volume or Measure.Speed
            ? match with
            {
                Unit = unit,
            }
            : match;
    }

    private HeadingMatch? FindWithUnit(Match match)
    {
        if (!match.Success || !byHeading.TryGetValue(Spelling.Compact(match.Groups["stem"].Value), out var stem))
            return null;
        return stem with { Unit = UnitIn(match.Groups["unit"].Value) };
    }

    [GeneratedRegex(@"^[^(\[]*:\s*\w")]
    private static partial Regex Labelled();

    [GeneratedRegex(@"^(?<stem>[^(\[]+)[(\[](?<unit>.*)[)\]][\W_]*$")]
    private static partial Regex UnitInBrackets();

    /// <summary>'weight_kg', 'Weight in kg' or 'WeightKg'.</summary>
    [GeneratedRegex(@"^(?<stem>.+?)(?:[\W_]+(?i:in[\W_]+)?|(?=[A-Z]))(?<unit>(?i:" + ShortUnits + @"))[\W_]*$")]
    private static partial Regex UnitAsSuffix();

    [GeneratedRegex(@"^([(\[].*[)\]]|°|degrees|" + ShortUnits + ")$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}

/// <summary>The field and the unit that a heading names. A lower <paramref name="Rank"/> is a surer match.</summary>
internal sealed record HeadingMatch(Field Field, int Rank, string Unit = "")
{
    public const int FirstLooseRank = 1_000_000;

    /// <summary>It was found by the heading's words, and not as a whole. '#', which ranks last, is no guess.</summary>
    public bool IsLoose => Rank is >= FirstLooseRank and < int.MaxValue;
}
