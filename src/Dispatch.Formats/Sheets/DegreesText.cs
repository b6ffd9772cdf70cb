using System.Text.RegularExpressions;
using Dispatch.Contracts.Reading;

namespace Dispatch.Formats.Sheets;

/// <summary>Reads a coordinate in decimal degrees, or in degrees, minutes and seconds: 52.52 or 52°31'12"N.</summary>
internal static partial class DegreesText
{
    /// <summary>A degree has this many minutes, and a minute this many seconds.</summary>
    private const double Subdivisions = 60;

    public static double ParseLatitude(string text) => Parse(text, hemispheres: "NS", "latitude");

    public static double ParseLongitude(string text) => Parse(text, hemispheres: "EW", "longitude");

    private static double Parse(string text, string hemispheres, string what)
    {
        if (NumberText.ParsePlain(text, isDegrees: true) is { } plain)
            return plain;
        if (NumberText.IsNumeral(text) || Angle().Match(text) is not { Success: true } angle)
            return ParseDecimal(text);

        var hemisphere = angle.Groups["side"].Value.ToUpperInvariant();
        if (!hemispheres.Contains(hemisphere, StringComparison.Ordinal))
            throw new CellException($"{Names.Quote(text)} is no {what}; are lat and lon swapped?");

        var parts = angle.Groups["part"].Captures;
        var degrees = parts.Select((part, at) => ParseDecimal(part.Value) / Math.Pow(Subdivisions, at)).Sum();
        var isNegative = angle.Groups["minus"].Success || hemisphere is "S" or "W";
        return isNegative ? -degrees : degrees;
    }

    private static double ParseDecimal(string text) => NumberText.Parse(text, usualMark: null, isDegrees: true);

    [GeneratedRegex(
        """
            ^(?<side>[NSEW])?\s?(?<minus>[-−])?(?<part>[0-9]+([.,][0-9]+)?)\s?
            ([°º]\s?
              ((?<part>[0-5]?[0-9]([.,][0-9]+)?)\s?['′’]\s?
                ((?<part>[0-5]?[0-9]([.,][0-9]+)?)\s?("|″|”|'')\s?)?)?)?
            (?<side>[NSEW])?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Angle();
}
