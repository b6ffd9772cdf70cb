using System.Runtime.InteropServices;
using System.Text.Json;

namespace Dispatch.Contracts;

/// <summary>
/// One value of outside JSON, with its path. A read that fails notes an error and returns a stand-in,
/// so that reading goes on and the user hears of every error at once.
/// </summary>
internal readonly struct JsonValue(JsonElement element, string path, List<InputError> errors)
{
    /// <summary>Sums of a million such numbers still have exact whole parts.</summary>
    public const double Largest = 1e12;
    private const int MostErrors = 100;
    private const int LongestId = 128;
    private const int LargestMeta = 4096;

    public JsonElement Element => element;
    public string Path => path;
    public int ErrorCount => errors.Count;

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
        if (element.ValueKind != JsonValueKind.Number)
            Expected("a number");
        // Adding 0 turns -0 into 0: a time divided by a speed of -0 would be minus infinity.
        else if (element.TryGetDouble(out var number) && number >= least && number <= most)
            return number + 0.0;
        else
            Expected($"a number from {least} to {most}");
        return Math.Clamp(1, least, most);
    }

    public int Integer(int least = 0, int most = int.MaxValue)
    {
        var number = Number(least, most);
        if (!double.IsInteger(number))
            Expected("a whole number");
        return (int)number;
    }

    public bool Flag()
    {
        if (element.ValueKind is not (JsonValueKind.True or JsonValueKind.False))
            Expected("true or false");
        return element.ValueKind == JsonValueKind.True;
    }

    public string Text()
    {
        if (element.ValueKind == JsonValueKind.String)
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

    public double Time()
    {
        double seconds = 0;
        var read =
            element.ValueKind == JsonValueKind.Number
                ? element.TryGetDouble(out seconds)
                : element.ValueKind == JsonValueKind.String && Times.TryParse(element.GetString()!, out seconds);
        if (!read)
            Expected("a time: RFC 3339 with an offset, such as 2027-03-01T08:00:00+01:00, or Unix seconds");
        else if (seconds > Window.EndOfTime)
            Fail($"{Describe()} is beyond the year 5000; if it is in milliseconds, send seconds");
        else if (seconds < 0)
            Fail($"{Describe()} is before 1970");
        else
            return seconds;
        return 0;
    }

    public T Choice<T>()
        where T : struct, Enum
    {
        var text = Text();
        if (!Names.TryParse(text, out T value) && element.ValueKind == JsonValueKind.String)
            Fail(Names.Unknown("value", text, Names.AllOf<T>()));
        return value;
    }

    public JsonElement Meta()
    {
        if (element.ValueKind != JsonValueKind.Object)
            Expected("an object");
        else if (JsonMarshal.GetRawUtf8Value(element).Length > LargestMeta)
            Fail($"is larger than {LargestMeta} bytes");
        return element.Clone();
    }

    public T[] List<T>(Func<JsonValue, T> read, int most = int.MaxValue)
    {
        if (element.ValueKind != JsonValueKind.Array)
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
            items[index] = read(Item(index++, item));
        return items;
    }

    /// <summary>Reads an object, then reports each field that <paramref name="read"/> did not ask for.</summary>
    public T Object<T>(Func<JsonFields, T> read)
    {
        var isObject = element.ValueKind == JsonValueKind.Object;
        if (!isObject)
            Expected("an object");
        // The fields of something that is no object would only repeat that error.
        var fields = new JsonFields(isObject ? this : new JsonValue(default, path, []));
        var result = read(fields);
        fields.ReportUnknown();
        return result;
    }

    /// <summary>A stand-in for a missing value, whose own errors nobody hears.</summary>
    public JsonValue Silenced() => new(JsonElement.Parse("null"), path, []);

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
