using System.Globalization;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;

namespace Dispatch.Formats.TextFiles;

/// <summary>
/// A line that is not blank, trimmed, with its number from 1. It reads and checks the numbers on it, so that every
/// error names the line.
/// </summary>
internal sealed record TextLine(int Number, string Text)
{
    private const char NoBreakSpace = '\u00A0';

    public bool StartsWithNumber => char.IsAsciiDigit(Text[0]) || Text[0] is '-' or '+' or '.';

    public string[] Words => field ??= Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Leaves out blank lines, and comments that start with '#'.</summary>
    public static TextLine[] Split(string text)
    {
        var lines = text.Replace(NoBreakSpace, ' ').Split('\n');
        var numbered = lines.Select((line, index) => new TextLine(index + 1, line.Trim()));
        return [.. numbered.Where(line => line.Text.Length > 0 && line.Text[0] != '#')];
    }

    /// <summary>As <see cref="Split"/>, for a whole file, which must have a line.</summary>
    public static TextLine[] SplitFile(string text)
    {
        var lines = Split(text);
        return lines.Length > 0 ? lines : throw new InputException("line 1", "the file is empty");
    }

    public static long CountWords(IEnumerable<TextLine> lines) => lines.Sum(line => (long)line.Words.Length);

    /// <summary>This line without its first <paramref name="count"/> words.</summary>
    public TextLine SkipWords(int count) => new(Number, string.Join(' ', Words[count..]));

    public InputException Error(string message) => new($"line {Number}", message);

    /// <summary>Every word as a number.</summary>
    public double[] Numbers() => Array.ConvertAll(Words, Parse);

    /// <summary>The line's numbers, which must be one for each of <paramref name="names"/>.</summary>
    public double[] Numbers(params string[] names)
    {
        if (Words.Length != names.Length)
            throw Error($"expected {names.Length} numbers ({string.Join(", ", names)}), found {Words.Length}");
        return Numbers();
    }

    public double Parse(string word)
    {
        var isNumber = double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);

        // Adding 0 turns -0 into 0.
        if (isNumber && Math.Abs(number) <= JsonValue.Largest)
            return number + 0.0;

        if (isNumber && double.IsFinite(number))
            throw Error($"expected a number of at most 1e12, found {Names.Quote(word)}");
        var hint = word.Contains(',') ? " with a decimal point" : "";
        throw Error($"expected a number{hint}, found {Names.Quote(word)}");
    }

    public int ParseWhole(string word, string what, int least = 0) => Whole(Parse(word), what, least);

    public double NotNegative(double value, string what) =>
        value >= 0 ? value : throw Error($"{what} is {value}; it cannot be negative");

    public int Whole(double value, string what, int least = 0, int most = int.MaxValue)
    {
        if (double.IsInteger(value) && value >= least && value <= most)
            return (int)value;

        var range = most < int.MaxValue ? $"from {least} to {most}" : $"from {least} up";
        throw Error($"{what} is {value}; expected a whole number {range}");
    }

    public Window Window(double from, double to)
    {
        NotNegative(from, "the window's start");
        return to >= from ? new Window(from, to) : throw Error($"the window ends at {to}, before it starts at {from}");
    }
}
