using System.Text.RegularExpressions;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>A heading as English words and a unit: 'Gesamtgewicht in KG' is 'total', 'weight' and kg.</summary>
internal sealed partial record HeadingWords(string[] Words, string Unit)
{
    private const int LongestCompound = 30;

    private static readonly string[] Fillers = "of the in at de du des del da do la le el en em der het d".Split(' ');

    /// <summary>Short English words that stand in compounds, such as 'Kundennr'.</summary>
    private static readonly string[] ShortParts = ["id", "nr", "no", "lat", "lon", "lng", "kg"];

    /// <summary>German and Dutch join two words with these, or with nothing.</summary>
    private static readonly string[] Joints = ["", "s", "n", "en"];

    public static HeadingWords Of(string heading)
    {
        var text = Midnight().Replace(heading.Replace('³', '3'), " ");
        var written = Word().Matches(text).Select(word => Spelling.Plain(word.Value));
        List<string> words = [.. written.SelectMany(word => PartsOf(word) ?? [word])];
        var unit = TakeUnit(words);
        return new HeadingWords([.. words.Except(Fillers).Select(Glossary.English).Distinct()], unit);
    }

    public bool HasAny(params string[] words) => Words.Intersect(words).Any();

    /// <summary>The known words that make up a compound, or null if it has others.</summary>
    private static string[]? PartsOf(string word)
    {
        if (Glossary.Knows(word) || ShortParts.Contains(word) || Units.IsKnown(word))
            return [word];
        if (word.Length > LongestCompound)
            return null;

        for (var length = word.Length - 2; length > 2; length--)
        {
            var first = word[..length];
            if (!Glossary.Knows(first))
                continue;
            foreach (var joint in Joints.Where(joint => word.AsSpan(length).StartsWith(joint)))
            {
                if (word[(length + joint.Length)..] is { Length: > 1 } rest && PartsOf(rest) is { } others)
                    return [first, .. others];
            }
        }
        return null;
    }

    /// <summary>A unit may be two words, as in 'cu ft' and 'km/h'. After 'per', it names a field.</summary>
    private static string TakeUnit(List<string> words)
    {
        for (var end = words.Count; end > 0; end--)
        {
            for (var start = Math.Max(0, end - 2); start < end; start++)
            {
                var unit = string.Concat(words[start..end]);
                var followsPer = start > 0 && Glossary.English(words[start - 1]) == "per";

                // Ahead of other words, 'min' is a minimum and one letter may be anything.
                var isOtherWord = end < words.Count && (unit.Length == 1 || (unit == "min" && start == 0));
                if (!Units.IsKnown(unit) || followsPer || isOtherWord)
                    continue;
                words.RemoveRange(start, end - start);
                return unit;
            }
        }
        return "";
    }

    [GeneratedRegex(@"(?i:(?:[cd]?m|ft|yd)3)|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|[0-9]+")]
    private static partial Regex Word();

    /// <summary>Numbers in a column of times count from midnight anyway.</summary>
    [GeneratedRegex(
        @"(after|since|from|past|nach|seit|ab|apr[eè]s|depuis|desde|na)[\W_]*(la[\W_]+|a[\W_]+)?"
            + @"(midnight|mitternacht|minuit|medianoche|meia.?noite|middernacht|0?0:00)|of[\W_]*(the[\W_]*)?day",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Midnight();
}
