using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Model;

/// <summary>A stretch of time in Unix seconds, both ends included. In JSON it is a pair, <c>[from, to]</c>.</summary>
[Public("TimeWindow"), JsonConverter(typeof(Converter))]
internal readonly record struct Window(double From, double To)
{
    /// <inheritdoc cref="Times.EndOfTime"/>
    public const double EndOfTime = Times.EndOfTime;

    public const int MostInList = 400;

    public static Window Always => new(0, EndOfTime);

    public static Window Read(JsonValue value)
    {
        if (!value.IsList || value.Element.GetArrayLength() != 2)
        {
            value.Expected("a pair of times, [from, to]");
            return default;
        }

        var errorsBefore = value.ErrorCount;
        var ends = value.List(end => end.Time());
        var window = new Window(ends[0], ends[1]);
        if (window.To < window.From && value.ErrorCount == errorsBefore)
            value.Fail($"ends at {Times.Format(window.To)}, before it starts at {Times.Format(window.From)}");
        return window;
    }

    public static Window[] ReadJoined(JsonValue value) => Joined(value.List(Read, MostInList));

    /// <summary>Sorted, with those that overlap joined.</summary>
    internal static Window[] Joined(IReadOnlyList<Window> windows)
    {
        if (windows.Count < 2)
            return [.. windows];

        List<Window> joined = [];
        foreach (var window in windows.OrderBy(window => window.From))
        {
            if (joined.Count > 0 && window.From <= joined[^1].To)
                joined[^1] = joined[^1] with { To = Math.Max(joined[^1].To, window.To) };
            else
                joined.Add(window);
        }
        return [.. joined];
    }

    private sealed class Converter : JsonConverter<Window>
    {
        public override Window Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var ends = JsonElement.ParseValue(ref reader);
            return new Window(ends[0].GetDouble(), ends[1].GetDouble());
        }

        public override void Write(Utf8JsonWriter writer, Window value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            writer.WriteNumberValue(value.From);
            writer.WriteNumberValue(value.To);
            writer.WriteEndArray();
        }
    }
}
