using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Reading;

namespace Dispatch.Messages;

/// <summary>One moment, or a time of day that repeats on the fleet's local clock.</summary>
[JsonConverter(typeof(Converter))]
public sealed class TimeOrDaily
{
    /// <summary>One moment.</summary>
    public TimeOrDaily(DateTimeOffset time) => Time = time;

    /// <summary>This time on every day, to the second.</summary>
    public TimeOrDaily(TimeOnly daily) => Daily = daily;

    /// <summary>The moment, unless it is <see cref="Daily"/>.</summary>
    public DateTimeOffset? Time { get; }

    /// <summary>The time of day, unless it is one <see cref="Time"/>.</summary>
    public TimeOnly? Daily { get; }

    internal sealed class Converter : JsonConverter<TimeOrDaily>
    {
        public override TimeOrDaily Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var json = JsonElement.ParseValue(ref reader);
            return Times.TryParseTimeOfDay(json.ToString(), out var seconds)
                ? new TimeOrDaily(TimeOnly.FromTimeSpan(TimeSpan.FromSeconds(seconds)))
                : new TimeOrDaily(PublicJson.ReadTime(json));
        }

        public override void Write(Utf8JsonWriter writer, TimeOrDaily value, JsonSerializerOptions options)
        {
            if (value.Daily is { } daily)
                writer.WriteStringValue(daily.ToString("HH:mm:ss", CultureInfo.InvariantCulture));
            else
                writer.WriteStringValue(value.Time!.Value);
        }
    }
}
