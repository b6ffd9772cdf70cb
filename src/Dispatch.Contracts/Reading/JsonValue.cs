using System.Runtime.InteropServices;
using System.Text.Json;

namespace Dispatch.Contracts.Reading;

/// <summary>
/// One value of outside JSON, with its path. A read that fails notes an error and returns a stand-in,
/// so that reading goes on and the user hears of every error at once.
/// </summary>
internal readonly struct JsonValue(JsonElement element, string path, List<InputError> errors)
{
    /// <summary>Sums of a million such numbers still have exact whole parts.</summary>
    public const double Largest = 1e12;
    public const int LongestId = 128;

    private const int MostErrors = 100;
    private const int LargestMeta = 4096;

    private static readonly JsonElement Null = JsonElement.Parse("null");

    public JsonElement Element => element;
    public string Path => path;
    public int ErrorCount => errors.Count;

    public bool IsText => element.ValueKind == JsonValueKind.String;
    public bool IsList => element.ValueKind == JsonValueKind.Array;
    public bool IsObject => element.ValueKind == JsonValueKind.Object;

    public void Fail(string message)
    {
        if (errors.Count < MostErrors)
            errors.Add(new InputError(path, message));
    }

    public void Expected(string what) => Fail($"expected {what}, found {Describe()}");

    public JsonValue Field(string name, JsonElement value = default) =>
        new(value, path.Length == 0 ? name : $"{path}.{name}", errors);

    public JsonValue Item(int index, JsonElement value = default) => new(value, $"{path}[{index}]", errors);

    public double Number(double least = 0, double most = Largest)
    {
        var isNumber = element.ValueKind == JsonValueKind.Number;

        // Adding 0 turns -0 into 0: a time divided by a speed of -0 would be minus infinity.
        if (isNumber && element.TryGetDouble(out var number) && number >= least && number <= most)
            return number + 0.0;

        Expected(isNumber ? $"a number from {least} to {most}" : "a number");
        return Math.Clamp(1, least, most);
    }

    public int Integer(int least = 0, int most = int.MaxValue) => (int)LongInteger(least, most);

    public long LongInteger(long least, long most)
    {
        var number = Number(least, most);
        if (!double.IsInteger(number))
            Expected("a whole number");
        return (long)number;
    }

    public bool Flag()
    {
        if (element.ValueKind is not (JsonValueKind.True or JsonValueKind.False))
            Expected("true or false");
        return element.ValueKind == JsonValueKind.True;
    }

    public string Text()
    {
        if (IsText)
            return element.GetString()!;
        Expected("text");
        return "";
    }

    public string Id()
    {
        var id = element.ValueKind switch
        {
            JsonValueKind.Number => element.GetRawText(),
            JsonValueKind.String => element.GetString()!,
            _ => "",
        };
        if (id.Length == 0 || (id.Length > LongestId && id.EnumerateRunes().Count() > LongestId))
            Expected($"an id: text of 1 to {LongestId} characters, or a number");
        return id;
    }

    /// <summary>Text that is safe in an address or a routing key. An error calls it <paramref name="noun"/>.</summary>
    public string Name(string noun)
    {
        var name = IsText ? element.GetString()! : "";
        if (!Names.IsFleet(name))
            Expected($"{noun}: 1 to {Names.LongestFleet} letters, digits, '-' or '_'");
        return name;
    }

    /// <summary>Unix seconds, from those or from RFC 3339.</summary>
    public double Time()
    {
        if (!Times.TryRead(element, out var seconds))
            Expected("a time: RFC 3339 with an offset, such as 2027-03-01T08:00:00+01:00, or Unix seconds");
        else if (seconds > Times.EndOfTime)
            Fail($"{Describe()} is beyond the year 5000; if it is in milliseconds, send seconds");
        else if (seconds < 0)
            Fail($"{Describe()} is before 1970");
        else
            return seconds;
        return 0;
    }

    /// <summary>Whether it is text such as 07:30. Anything else is no error.</summary>
    public bool IsTimeOfDay(out double secondsAfterMidnight)
    {
        secondsAfterMidnight = 0;
        return IsText && Times.TryParseTimeOfDay(element.GetString()!, out secondsAfterMidnight);
    }

    public T Choice<T>()
        where T : struct, Enum
    {
        var text = Text();
        if (!Names.TryParse(text, out T value) && IsText)
            Fail(Names.Unknown("value", text, Names.AllOf<T>()));
        return value;
    }

    /// <summary>An object's fields, with each value as text. Only the caller knows which of them are right.</summary>
    public Dictionary<string, string> TextsByName()
    {
        Dictionary<string, string> texts = [];
        if (!IsObject)
        {
            Expected("an object");
            return texts;
        }

        foreach (var property in element.EnumerateObject())
        {
            var isText = property.Value.ValueKind == JsonValueKind.String;
            texts[property.Name] = isText ? property.Value.GetString()! : property.Value.GetRawText();
        }
        return texts;
    }

    /// <summary>A user's own object, which is kept as it is.</summary>
    public JsonElement Meta()
    {
        if (!IsObject)
            Expected("an object");
        else if (JsonMarshal.GetRawUtf8Value(element).Length > LargestMeta)
            Fail($"is larger than {LargestMeta} bytes");
        return element.Clone();
    }

    public T[] List<T>(Func<JsonValue, T> read, int most = int.MaxValue)
    {
        if (!IsList)
        {
            if (element.ValueKind != JsonValueKind.Undefined)
                Expected("a list");
            return [];
        }
        if (element.GetArrayLength() > most)
        {
            Fail($"has {element.GetArrayLength()} entries; at most {most} are allowed");
            return [];
        }

        var items = new T[element.GetArrayLength()];
        var index = 0;
        foreach (var item in element.EnumerateArray())
        {
            items[index] = read(Item(index, item));
            index++;
        }
        return items;
    }

    /// <summary>Reads an object, then reports each field that <paramref name="read"/> did not ask for.</summary>
    public T Object<T>(Func<JsonFields, T> read)
    {
        if (!IsObject)
            Expected("an object");

        // The fields of something that is no object would only repeat that error.
        var fields = new JsonFields(IsObject ? this : new JsonValue(default, path, []));
        var result = read(fields);
        fields.ReportUnknown();
        return result;
    }

    /// <summary>A stand-in for a missing value, whose own errors nobody hears.</summary>
    public JsonValue Silenced() => new(Null, path, []);

    private string Describe() =>
        element.ValueKind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            JsonValueKind.String => Names.Quote(element.GetString()!),
            JsonValueKind.Undefined => "nothing",
            _ => Names.Quote(element.GetRawText()).Trim('\''),
        };
}
