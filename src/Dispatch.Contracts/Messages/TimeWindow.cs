using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Messages;

/// <summary>A stretch of time, both ends included.</summary>
[JsonConverter(typeof(PairConverter))]
public sealed class TimeWindow(DateTimeOffset from, DateTimeOffset to)
{
    /// <summary>The earliest time.</summary>
    public DateTimeOffset From => from;

    /// <summary>The latest time.</summary>
    public DateTimeOffset To => to;

    internal sealed class PairConverter : JsonConverter<TimeWindow>
    {
        public override TimeWindow Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var ends = JsonElement.ParseValue(ref reader);
            if (ends.ValueKind != JsonValueKind.Array || ends.GetArrayLength() != 2)
                throw new JsonException("Expected a pair of times, [from, to].");
            return new TimeWindow(PublicJson.ReadTime(ends[0]), PublicJson.ReadTime(ends[1]));
        }

        public override void Write(Utf8JsonWriter writer, TimeWindow value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, (DateTimeOffset[])[value.From, value.To]);
    }
}
