using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Dispatch.Contracts.Generator;

/// <summary>Spells names and constants for JSON and for C#.</summary>
internal static class Spelling
{
    public static string Camel(string name) => char.ToLowerInvariant(name[0]) + name.Substring(1);

    /// <summary><c>order.placed</c> becomes <c>OrderPlaced</c>.</summary>
    public static string Pascal(string name) =>
        string.Concat(name.Split('.', '-').Select(word => char.ToUpperInvariant(word[0]) + word.Substring(1)));

    public static string Kebab(string name) => Regex.Replace(name, "(?<=.)[A-Z]", "-$0").ToLowerInvariant();

    public static string Literal(object? constant) =>
        constant switch
        {
            null => "null",
            string text => SymbolDisplay.FormatLiteral(text, quote: true),
            bool flag => flag ? "true" : "false",
            double number when number % 1 == 0 => Literal((long)number),
            double number => number.ToString("R", CultureInfo.InvariantCulture),
            _ => Convert.ToString(constant, CultureInfo.InvariantCulture),
        };

    public static string Lines(this IEnumerable<string> lines) => string.Join("\n", lines);

    public static string Commas(this IEnumerable<string> items) => string.Join(", ", items);
}
