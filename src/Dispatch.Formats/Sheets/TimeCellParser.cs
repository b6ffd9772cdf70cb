using System.Text.RegularExpressions;
using Dispatch.Contracts.Reading;

namespace Dispatch.Formats.Sheets;

/// <summary>
/// Takes apart the cells of one table that hold a time or ranges of times. All its dates are read in one
/// <paramref name="order"/>, if that is known.
/// </summary>
internal sealed partial class TimeCellParser(DateOrder? order)
{
    private const int LongestRange = 130;

    private static readonly char[] RangeSeparators = [';', '|', '\n', ','];

    /// <summary>A table repeats a few times over and over, and each is slow to take apart.</summary>
    private readonly Dictionary<string, TimeText?> cache = [];

    /// <summary>Null if the text is no time.</summary>
    public TimeText? Parse(string text)
    {
        if (!cache.TryGetValue(text, out var time))
        {
            time = TimeText.Parse(text, order);
            cache[text] = time;
        }
        return time;
    }

    /// <summary>The ends of each range in a cell such as 9:00-12:00; 14:00-17:00.</summary>
    public (string From, string To)[] Ranges(string text)
    {
        if (AsRange(text) is { } whole)
            return [whole];

        var parts = text.Split(RangeSeparators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(parts, part => AsRange(part) ?? throw NotARange(text));
    }

    /// <summary>
    /// Every time in a cell, apart from bare numbers. A cell that cannot be read has none: it is reported later, with
    /// its row.
    /// </summary>
    public List<TimeText> TimesIn(string text)
    {
        try
        {
            if (AsRange(text) is null && Parse(text) is { } single)
                return [single];

            var ends = Ranges(text).SelectMany(range => new[] { range.From, range.To });
            return [.. ends.Where(end => !NumberText.IsNumeral(end)).Select(Parse).OfType<TimeText>()];
        }
        catch (CellException)
        {
            return [];
        }
    }

    private static CellException NotARange(string text) =>
        new($"expected a start and an end, such as 9:00-12:00, found {Names.Quote(text)}");

    /// <summary>Digits with at most one mark among them, so neither a negative number nor a date with dots.</summary>
    private static bool IsBareNumber(string text) =>
        NumberText.IsNumeral(text)
        && char.IsAsciiDigit(text[0])
        && text.Count(character => !char.IsAsciiDigit(character)) <= 1;

    /// <summary>Dates and offsets have dashes too, so each dash is tried until one has a time on both sides.</summary>
    private (string From, string To)? AsRange(string text)
    {
        if (text.Length > LongestRange)
            return null;

        text = text.Trim('[', ']', ' ');
        foreach (Match dash in Dash().Matches(text))
        {
            var from = text[..dash.Index];
            var to = text[(dash.Index + dash.Length)..];
            if (IsBareNumber(from) && IsBareNumber(to))
                return (from, to);

            // In 2027-03-01T09:00-05:00 the dash starts an offset.
            var startsOffset = dash.Value == "-" && from.Contains('T') && to.Length <= "hh:mm".Length;
            if (HasTimeOfDay(from) && HasTimeOfDay(to) && !startsOffset)
                return (from, to);
        }
        return null;
    }

    private bool HasTimeOfDay(string text)
    {
        if (!text.AsSpan().ContainsAny(":hHmM"))
            return false;

        // Any order will do here. An ambiguous date is reported when the time itself is read.
        var anyOrder = order ?? DateText.OrderShownBy(text) ?? DateOrder.Dmy;
        return TimeText.Parse(text, anyOrder)?.Seconds is not null;
    }

    [GeneratedRegex(@"\s*([-–—/]|\.\.|\bto\b|\bbis\b)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Dash();
}
