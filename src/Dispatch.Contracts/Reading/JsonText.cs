using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Dispatch.Contracts.Reading;

/// <summary>Turns outside bytes into JSON values, or into an error that gives the line.</summary>
internal static class JsonText
{
    /// <summary>A worker may set another limit as it starts.</summary>
    public static int DeepestNesting { get; set; } = 32;

    /// <summary>Reads a text that holds exactly one value.</summary>
    public static T Read<T>(ReadOnlySpan<byte> text, Func<JsonValue, T> read)
    {
        var values = Split(text);
        if (values.Count != 1)
            throw new InputException("", $"expected one JSON value, found {values.Count}");

        List<InputError> errors = [];
        var result = read(new JsonValue(values[0].Value, "", errors));
        return errors.Count == 0 ? result : throw new InputException(errors);
    }

    /// <summary>Each top-level value with the line that it starts on. JSON Lines is the usual case.</summary>
    public static List<(JsonElement Value, int Line)> Split(ReadOnlySpan<byte> text)
    {
        if (text.StartsWith(Encoding.UTF8.Preamble))
            text = text[Encoding.UTF8.Preamble.Length..];
        if (!Utf8.IsValid(text))
            throw new InputException("", "the text is not valid UTF-8");

        var reader = new Utf8JsonReader(
            text,
            new JsonReaderOptions { AllowMultipleValues = true, MaxDepth = DeepestNesting }
        );
        List<(JsonElement Value, int Line)> values = [];
        var line = 1;
        var counted = 0;
        try
        {
            while (reader.Read())
            {
                var start = (int)reader.TokenStartIndex;
                line += text[counted..start].Count((byte)'\n');
                counted = start;

                var readerAtStart = reader;
                values.Add((JsonElement.ParseValue(ref reader), line));
                if (text[start..(int)reader.BytesConsumed].IndexOf("\\u"u8) >= 0)
                    RefuseHalfCharacters(ref readerAtStart, reader.BytesConsumed, line);
            }
        }
        catch (JsonException error)
        {
            var isInsideValue = values.Count == 0 || values[^1].Line != line;
            throw NotJson(error, isInsideValue ? line : null);
        }
        return values;
    }

    // A value that lacks its closing bracket is noticed only lines later, so name the line where it began too.
    private static InputException NotJson(JsonException error, int? startOfValue)
    {
        var noticed = (int)(error.LineNumber ?? 0) + 1;
        var line = startOfValue ?? noticed;
        var aside = line == noticed ? "" : $" (noticed on line {noticed})";
        var cause = error.Message.Split(" LineNumber:")[0].Replace(" Change the reader options.", "");
        return new InputException($"line {line}", $"not valid JSON{aside}: {Names.Printable(cause)}");
    }

    // An escape such as \ud800 parses, but throws later wherever the text is read or echoed.
    private static void RefuseHalfCharacters(ref Utf8JsonReader reader, long end, int line)
    {
        try
        {
            do
            {
                if (reader.ValueIsEscaped)
                    reader.GetString();
            } while (reader.BytesConsumed < end && reader.Read());
        }
        catch (InvalidOperationException)
        {
            throw new InputException($"line {line}", "a \\u escape names half of a character");
        }
    }
}
