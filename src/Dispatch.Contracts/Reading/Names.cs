using System.Text.Json;

namespace Dispatch.Contracts;

/// <summary>Spells names for users, and guesses what a misspelt one meant.</summary>
internal static class Names
{
    private const int LongestEcho = 60;

    public static bool IsFleet(string name) =>
        name.Length is > 0 and <= 64 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');

    public static string Of<T>(T value)
        where T : struct, Enum => Spellings<T>.ByValue[value];

    public static IEnumerable<string> AllOf<T>()
        where T : struct, Enum => Spellings<T>.ByValue.Values;

    public static bool TryParse<T>(string text, out T value)
        where T : struct, Enum => Spellings<T>.ByName.TryGetValue(text, out value);

    /// <summary>Users' text for a message: quoted, cut short, and with nothing that a terminal or log would act on.</summary>
    public static string Quote(string text) =>
        $"'{Printable(text.Length > LongestEcho ? text[..LongestEcho] + "…" : text)}'";

    public static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => System.Text.Rune.IsControl(rune) ? $"\\u{rune.Value:x4}" : rune.ToString())
        );

    /// <summary>"unknown field 'window'; did you mean 'windows'?", or the list of choices when none is near.</summary>
    public static string Unknown(string what, string name, IEnumerable<string> known)
    {
        string[] choices = [.. known];
        return Nearest(name, choices) is { } nearest
            ? $"unknown {what} {Quote(name)}; did you mean '{nearest}'?"
            : $"unknown {what} {Quote(name)}; expected one of {string.Join(", ", choices)}";
    }

    /// <summary>The known name that <paramref name="name"/> probably misspells, if any.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        var typed = name[..Math.Min(name.Length, LongestEcho)].ToLowerInvariant();
        var nearest = known.MinBy(choice => Remoteness(typed, choice.ToLowerInvariant()));
        return nearest is not null && Remoteness(typed, nearest.ToLowerInvariant()) <= Math.Max(2, typed.Length / 3)
            ? nearest
            : null;
    }

    private static int Remoteness(string typed, string choice)
    {
        // 'time_window' is many edits from 'windows', yet plainly means it.
        var holdsStem = choice.Length >= 3 && typed.Contains(choice.TrimEnd('s'), StringComparison.Ordinal);
        return Math.Min(EditDistance(typed, choice), holdsStem ? 2 : int.MaxValue);
    }

    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1))
                );
        }
        return row[^1];
    }

    private static class Spellings<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue = Enum.GetValues<T>()
            .ToDictionary(value => value, value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));
        public static readonly Dictionary<string, T> ByName = ByValue.ToDictionary(
            pair => pair.Value,
            pair => pair.Key
        );
    }
}
