using System.Globalization;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>A line that is not blank, trimmed, with its number from 1.</summary>
internal sealed record TextLine(int Number, string Text)
{
    public bool StartsWithNumber => char.IsAsciiDigit(Text[0]) || Text[0] is '-' or '+' or '.';

    public string[] Words => field ??= Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Leaves out blank lines, and comments that start with '#'.</summary>
    public static TextLine[] Split(string text) =>
        [
            .. text.Replace('\u00A0', ' ')
                .Split('\n')
                .Select((line, index) => new TextLine(index + 1, line.Trim()))
                .Where(line => line.Text.Length > 0 && line.Text[0] != '#'),
        ];

    public InputException Error(string message) => new($"line {Number}", message);

    /// <summary>Every word as a number.</summary>
    public double[] Numbers() => Array.ConvertAll(Words, Parse);

    /// <summary>The line's numbers, which must be one for each of <paramref name="names"/>.</summary>
    public double[] Numbers(params string[] names) =>
        Words.Length == names.Length
            ? Numbers()
            : throw Error($"expected {names.Length} numbers ({string.Join(", ", names)}), found {Words.Length}");

    public double Parse(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && Math.Abs(number) <= JsonValue.Largest
            ? number + 0.0
            : throw Error(
                $"expected a number{(double.IsFinite(number) && number != 0 ? " of at most 1e12" : word.Contains(',') ? " with a decimal point" : "")}, found {Names.Quote(word)}"
            );

    public double NotNegative(double value, string what) =>
        value >= 0 ? value : throw Error($"{what} is {value}; it cannot be negative");

    public int Whole(double value, string what, int least = 0, int most = int.MaxValue) =>
        double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Error(
                $"{what} is {value}; expected a whole number from {least}{(most < int.MaxValue ? $" to {most}" : " up")}"
            );

    public Window Window(double from, double to) =>
        to >= NotNegative(from, "the window's start")
            ? new Window(from, to)
            : throw Error($"the window ends at {to}, before it starts at {from}");
}
