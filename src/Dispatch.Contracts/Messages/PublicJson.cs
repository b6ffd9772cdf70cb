using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Dispatch.Contracts;
using Dispatch.Contracts.Reading;

namespace Dispatch.Messages;

/// <summary>Reads the public classes from JSON, in every spelling of an id or a time that Dispatch takes.</summary>
internal static class PublicJson
{
    private static readonly JsonSerializerOptions Whole = new(Json.Options)
    {
        Converters = { new TextConverter(), new TimeConverter(), new TrackingConverter() },
    };

    /// <summary>What a field holds may lack what its class requires, as a forecast's orders lack their ids.</summary>
    private static readonly JsonSerializerOptions Part = new(Whole)
    {
        TypeInfoResolver = Whole.TypeInfoResolver!.WithAddedModifier(RequireNothing),
    };

    public static T Parse<T>(string json) =>
        JsonSerializer.Deserialize<T>(json, Whole)
        ?? throw new JsonException($"Expected a {typeof(T).Name}, found null.");

    public static JsonElement ToElement(object value) =>
        value is JsonElement element ? element.Clone() : JsonSerializer.SerializeToElement(value, Json.Options);

    /// <summary>Reads the JSON of any value as a <typeparamref name="T"/>.</summary>
    public static T? Convert<T>(object value) => ToElement(value).Deserialize<T>(Part);

    public static DateTimeOffset ReadTime(JsonElement time)
    {
        // This keeps the offset, where it can.
        if (time.ValueKind == JsonValueKind.String && time.TryGetDateTimeOffset(out var exact))
            return exact;
        return Times.TryRead(time, out var seconds)
            ? Times.ToUtc(seconds)
            : throw new JsonException("Expected a time: RFC 3339, or Unix seconds.");
    }

    private static void RequireNothing(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
            property.IsRequired = false;
    }

    /// <summary>An id may be a number, and a parameter's value a number or a flag.</summary>
    private sealed class TextConverter : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType is JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False
                ? JsonElement.ParseValue(ref reader).GetRawText()
                : reader.GetString();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value);
    }

    /// <summary>A flag stands for the defaults, on or off.</summary>
    private sealed class TrackingConverter : JsonConverter<FleetTracking>
    {
        public override FleetTracking? Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) =>
            reader.TokenType is JsonTokenType.True or JsonTokenType.False
                ? new FleetTracking { Enabled = reader.GetBoolean() }
                : JsonSerializer.Deserialize<FleetTracking>(ref reader, Json.Options);

        public override void Write(Utf8JsonWriter writer, FleetTracking value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value, Json.Options);
    }

    private sealed class TimeConverter : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) =>
            reader.TokenType == JsonTokenType.String && reader.TryGetDateTimeOffset(out var usual)
                ? usual
                : ReadTime(JsonElement.ParseValue(ref reader));

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value);
    }
}
