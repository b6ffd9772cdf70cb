using System.Globalization;
using System.Text.RegularExpressions;
using Dispatch.Contracts.Reading;

namespace Dispatch.Formats.Sheets;

/// <summary>What parts a number's whole from its fraction: 1.5 or 1,5.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Reads numbers as people write them: with either decimal mark, grouped thousands or a unit.</summary>
internal static partial class NumberText
{
    private const int DigitsInGroup = 3;

    /// <summary>
    /// Whether the text is digits with only a sign, marks and an exponent. It may still be no number.
    /// </summary>
    public static bool IsNumeral(string text) => Numeral().IsMatch(text);

    /// <summary>A numeral that is no date with dots, such as 1.3.2027.</summary>
    public static bool IsNumber(string text) => IsNumeral(text) && text.Count('.') <= 1;

    /// <summary>Whether its one mark may group thousands or begin a fraction, as in 1,234.</summary>
    public static bool IsAmbiguous(string text) => ThousandsOrFraction().IsMatch(text);

    /// <summary>
    /// The decimal mark that this text proves, if any. 1,234 proves nothing, except in degrees, which have no
    /// thousands.
    /// </summary>
    public static DecimalMark? MarkShownBy(string text, bool isDegrees = false)
    {
        var last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || !IsNumeral(text))
            return null;

        // A mark that occurs twice groups thousands, so the decimal mark is the other one.
        var isPoint = text[last] == '.';
        if (text.IndexOf(text[last]) < last)
            return isPoint ? DecimalMark.Comma : DecimalMark.Point;
        if (!isDegrees && IsAmbiguous(text))
            return null;
        return isPoint ? DecimalMark.Point : DecimalMark.Comma;
    }

    /// <summary>
    /// The fast path. Most cells hold digits and at most one mark that cannot be grouping thousands, and need none of
    /// the patterns. Null for any other.
    /// </summary>
    public static double? ParsePlain(string text, bool isDegrees = false)
    {
        var mark = text.AsSpan().IndexOfAny('.', ',');
        var mayGroupThousands = !isDegrees && mark >= 0 && text.Length - mark - 1 == DigitsInGroup;
        if (mayGroupThousands)
            return null;
        return ParseFinite(text.Replace(',', '.'), NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint);
    }

    /// <summary><paramref name="usualMark"/> is the table's, and settles what the text alone does not.</summary>
    public static double Parse(string text, DecimalMark? usualMark, bool isDegrees = false)
    {
        if (ParsePlain(text, isDegrees) is { } plain)
            return plain;

        // Word processors turn a hyphen into a minus sign or an en dash.
        text = text.Replace('−', '-').Replace('–', '-');
        if (!IsNumeral(text))
            throw NotANumber(text);

        var markAt = text.IndexOf(MarkOf(text, usualMark, isDegrees) == DecimalMark.Point ? '.' : ',');
        var whole = markAt < 0 ? text : text[..markAt];
        var fraction = markAt < 0 ? "" : "." + text[(markAt + 1)..];
        if (GroupedDigits().IsMatch(whole))
            whole = string.Concat(whole.Where(character => char.IsAsciiDigit(character) || character == '-'));
        return ParseFinite(whole + fraction, NumberStyles.Float) ?? throw NotANumber(text);
    }

    /// <summary>The parts of 12 kg or €3, or null if the text is no number with a unit.</summary>
    public static (string Number, string Unit)? SplitUnit(string text)
    {
        if (text.Length == 0 || IsNumeral(text) || NumberWithUnit().Match(text) is not { Success: true } match)
            return null;

        var written = match.Groups["unit"].Value;
        var unit = written is "$" or "€" or "£" ? written : Spelling.Compact(written);
        var isUnit = Units.IsKnown(unit) || unit is "$" or "€" or "£" or "pcs" or [_, _, _, .., 's'];
        return isUnit ? (match.Groups["number"].Value, unit) : null;
    }

    private static DecimalMark MarkOf(string text, DecimalMark? usualMark, bool isDegrees)
    {
        if (!text.AsSpan().ContainsAny('.', ','))
            return DecimalMark.Point;
        if ((MarkShownBy(text, isDegrees) ?? usualMark) is { } mark)
            return mark;
        throw new CellException(
            $"{Names.Quote(text)} may be {text.Replace(",", "").Replace(".", "")} or a fraction, and "
                + "the table does not show which; give --decimal-mark point or comma"
        );
    }

    private static double? ParseFinite(string text, NumberStyles styles)
    {
        // Adding 0 turns -0 into 0.
        var isNumber = double.TryParse(text, styles, CultureInfo.InvariantCulture, out var number);
        return isNumber && double.IsFinite(number) ? number + 0.0 : null;
    }

    private static CellException NotANumber(string text) => new($"expected a number, found {Names.Quote(text)}");

    [GeneratedRegex(
        @"^((?<unit>[$€£])\s?(?<number>[0-9][0-9.,]*)"
            + @"|(?<number>[0-9]([0-9.,'’\s]*[0-9.,])?)\s?(?<unit>[$€£]|[a-z]{1,11}([3³.]|[ /][a-z]{1,6})?))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NumberWithUnit();

    [GeneratedRegex(@"^[-+−]?[.,]?[0-9][0-9.,'’ \u00A0\u202F\u2009]*([eE][-+]?[0-9]+)?$")]
    private static partial Regex Numeral();

    /// <summary>1,234 or 1.234.</summary>
    [GeneratedRegex("^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex ThousandsOrFraction();

    /// <summary>1,234,567, 1 234 567, 1'234'567, or India's 12,34,567.</summary>
    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(([.,'’ \u00A0\u202F\u2009][0-9]{3})+|(,[0-9]{2})+,[0-9]{3})$")]
    private static partial Regex GroupedDigits();
}
