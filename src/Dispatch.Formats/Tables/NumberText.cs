using System.Globalization;
using System.Text.RegularExpressions;
using Dispatch.Contracts;

namespace Dispatch.Formats;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Reads numbers, degrees and durations as people write them.</summary>
internal static partial class NumberText
{
    private static readonly Dictionary<string, double> SecondsPerUnit = new (string Names, double Seconds)[]
    {
        ("s sec secs second seconds sek", 1),
        ("m min mins minute minutes minuten", 60),
        ("h hr hrs hour hours std", 3600),
    }
        .SelectMany(unit => unit.Names.Split(' ').Select(name => KeyValuePair.Create(name, unit.Seconds)))
        .ToDictionary();

    /// <summary>The decimal mark that this text proves, if any. 1,234 proves nothing, except in <paramref name="degrees"/>.</summary>
    public static DecimalMark? MarkShownBy(string text, bool degrees = false)
    {
        var last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || !Numeral().IsMatch(text))
            return null;
        var (mark, other) =
            text[last] == '.' ? (DecimalMark.Point, DecimalMark.Comma) : (DecimalMark.Comma, DecimalMark.Point);
        return text.IndexOf(text[last]) < last ? other
            : degrees || !Thousands().IsMatch(text) ? mark
            : null;
    }

    /// <summary><paramref name="usual"/> is the table's decimal mark, which settles what the text alone does not.</summary>
    public static double Number(string text, DecimalMark? usual, bool degrees = false)
    {
        if (Plain(text, degrees) is { } plain)
            return plain;
        text = text.Replace('−', '-').Replace('–', '-');
        if (!Numeral().IsMatch(text))
            throw new CellException($"expected a number, found {Names.Quote(text)}");
        var mark = !text.AsSpan().ContainsAny('.', ',')
            ? DecimalMark.Point
            : MarkShownBy(text, degrees)
                ?? usual
                ?? throw new CellException(
                    $"{Names.Quote(text)} may be {text.Replace(",", "").Replace(".", "")} or a fraction, and "
                        + "the table does not show which; give --decimal-mark point or comma"
                );
        var (whole, fraction) = text.IndexOf(mark == DecimalMark.Point ? '.' : ',') is >= 0 and var at
            ? (text[..at], "." + text[(at + 1)..])
            : (text, "");
        if (Grouped().IsMatch(whole))
            whole = string.Concat(whole.Where(letter => char.IsAsciiDigit(letter) || letter == '-'));
        return
            double.TryParse(whole + fraction, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number + 0.0
            : throw new CellException($"expected a number, found {Names.Quote(text)}");
    }

    /// <summary>Decimal degrees, or degrees, minutes and seconds. <paramref name="sides"/> is "NS" or "EW".</summary>
    public static double Degrees(string text, string sides)
    {
        if (Plain(text, degrees: true) is { } plain)
            return plain;
        if (Numeral().IsMatch(text) || Angle().Match(text) is not { Success: true } angle)
            return Number(text, null, degrees: true);
        var side = angle.Groups["side"].Value.ToUpperInvariant();
        if (!sides.Contains(side, StringComparison.Ordinal))
            throw new CellException(
                $"{Names.Quote(text)} is no {(sides == "NS" ? "latitude" : "longitude")}; are lat and lon swapped?"
            );
        var size = angle
            .Groups["part"]
            .Captures.Select((part, at) => Number(part.Value, null, degrees: true) / Math.Pow(60, at))
            .Sum();
        return angle.Groups["minus"].Success || side is "S" or "W" ? -size : size;
    }

    /// <summary>Seconds in the unit that a heading names; 1 if it names none.</summary>
    public static double SecondsIn(string unit) =>
        unit is "" or "hhmm" or "hmm" or "mmss" or "hhmmss" or "hmmss" ? 1
        : SecondsPerUnit.TryGetValue(unit, out var seconds) ? seconds
        : throw new CellException($"{Names.Quote(unit)} is no unit of time; use s, min or h");

    /// <summary>
    /// 90, 5 min, 1h30, PT5M or 0:05:00.
    /// 1:30 is hours and minutes where a duration <paramref name="isLong"/>, and otherwise needs the heading to say so.
    /// </summary>
    public static double Duration(string text, string unit, DecimalMark? usual, bool isLong)
    {
        if (Numeral().IsMatch(text))
            return Number(text, usual) * SecondsIn(unit);
        if (Colons().Match(text) is { Success: true } clock)
        {
            double[] parts =
            [
                .. clock.Groups.Values.Skip(1).Where(group => group.Success).Select(group => double.Parse(group.Value)),
            ];
            if (parts is [var hours, var minutes, var seconds])
                return hours * 3600 + minutes * 60 + seconds;
            if (unit == "mmss" || SecondsIn(unit) == 60)
                return parts[0] * 60 + parts[1];
            return isLong || parts[0] == 0 || unit.StartsWith('h')
                ? parts[0] * 3600 + parts[1] * 60
                : throw new CellException(
                    $"{Names.Quote(text)} may be hours and minutes, or minutes and seconds; write it as h:mm:ss, or with a unit, such as 90 min"
                );
        }
        var spelt = WithUnits().Match(text);
        if (!spelt.Success)
            throw new CellException($"expected a duration, such as 300, 5 min or 0:05:00, found {Names.Quote(text)}");
        var amounts = spelt.Groups["amount"].Captures.Zip(spelt.Groups["unit"].Captures);
        return amounts.Sum(part => Number(part.First.Value, usual) * SecondsIn(part.Second.Value.ToLowerInvariant()))
            + (spelt.Groups["minutes"].Success ? 60 * double.Parse(spelt.Groups["minutes"].Value) : 0);
    }

    public static bool IsNumeral(string text) => Numeral().IsMatch(text);

    /// <summary>Most cells hold digits and at most one mark that cannot be grouping thousands, and need none of the patterns. Null for any other.</summary>
    public static double? Plain(string text, bool degrees = false)
    {
        var mark = text.AsSpan().IndexOfAny('.', ',');
        if (!degrees && mark >= 0 && text.Length - mark == 4)
            return null;
        var style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return
            double.TryParse(text.Replace(',', '.'), style, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number + 0.0
            : null;
    }

    /// <summary>The parts of 12 kg or €3, or null.</summary>
    public static (string Number, string Unit)? WithUnit(string text) =>
        !IsNumeral(text) && Measure().Match(text) is { Success: true } match
            ? (match.Groups["number"].Value, match.Groups["unit"].Value)
            : null;

    [GeneratedRegex(
        @"^((?<unit>[$€£])\s?(?<number>[0-9][0-9.,]*)|(?<number>[0-9][0-9.,]*)\s?(?<unit>[$€£]|kg|lbs?|g|t|l|m3|m³|km|pcs|[a-z]{3,10}s))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Measure();

    [GeneratedRegex(@"^[-+−]?[.,]?[0-9][0-9.,'’ \u00A0\u202F\u2009]*([eE][-+]?[0-9]+)?$")]
    private static partial Regex Numeral();

    [GeneratedRegex("^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(([.,'’ \u00A0\u202F\u2009][0-9]{3})+|(,[0-9]{2})+,[0-9]{3})$")]
    private static partial Regex Grouped();

    [GeneratedRegex(
        """
            ^(?<side>[NSEW])?\s?(?<minus>[-−])?(?<part>[0-9]+([.,][0-9]+)?)\s?
            ([°º]\s?((?<part>[0-5]?[0-9]([.,][0-9]+)?)\s?['′’]\s?((?<part>[0-5]?[0-9]([.,][0-9]+)?)\s?("|″|”|'')\s?)?)?)?
            (?<side>[NSEW])?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Angle();

    [GeneratedRegex("^([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?$")]
    private static partial Regex Colons();

    [GeneratedRegex(
        @"^(PT)?((?<amount>[0-9]+([.,][0-9]+)?)\s*(?<unit>[a-z]+)\.?\s*){1,3}((?<=h\s*)(?<minutes>[0-5][0-9]))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WithUnits();
}
