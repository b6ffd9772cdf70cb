using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

internal sealed class KebabEnumConverter<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower)
    where T : struct, Enum;

/// <summary>Unix seconds as RFC 3339 in UTC, with milliseconds.</summary>
internal sealed class UtcTimeConverter : JsonConverter<double>
{
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetDateTimeOffset().ToUnixTimeMilliseconds() / 1000.0;

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        // The round-trip format has a fast path that a custom one lacks; cut it after the milliseconds.
        Span<byte> text = stackalloc byte[28];
        Times.ToUtc(value).TryFormat(text, out _, "O");
        text[23] = (byte)'Z';
        writer.WriteStringValue(text[..24]);
    }
}

/// <summary>Drops the noise that sums of doubles leave in the last digits.</summary>
internal sealed class AmountConverter : JsonConverter<double>
{
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(Math.Round(value, 6) + 0.0);
}

internal sealed class WindowConverter : JsonConverter<Window>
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

internal sealed class SpeedStepConverter : JsonConverter<SpeedStep>
{
    public override SpeedStep Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var step = JsonElement.ParseValue(ref reader);
        var from = step.GetProperty("from");
        var factor = step.GetProperty("factor").GetDouble();
        return from.ValueKind == JsonValueKind.String && Times.TryParseTimeOfDay(from.GetString()!, out var seconds)
            ? new SpeedStep(seconds, factor, Daily: true)
            : new SpeedStep(from.GetDouble(), factor);
    }

    public override void Write(Utf8JsonWriter writer, SpeedStep value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        if (value.Daily)
            writer.WriteString("from", TimeSpan.FromSeconds(value.From).ToString(@"hh\:mm\:ss"));
        else
            writer.WriteNumber("from", value.From);
        writer.WriteNumber("factor", value.Factor);
        writer.WriteEndObject();
    }
}

internal sealed class MatrixConverter : JsonConverter<double[][]>
{
    public override double[][] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        List<double[]> rows = [];
        List<double> cells = [];
        while (reader.Read() && reader.TokenType == JsonTokenType.StartArray)
        {
            cells.Clear();
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                cells.Add(reader.TokenType == JsonTokenType.Null ? double.PositiveInfinity : reader.GetDouble());
            rows.Add([.. cells]);
        }
        return [.. rows];
    }

    public override void Write(Utf8JsonWriter writer, double[][] value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach (var row in value)
        {
            writer.WriteStartArray();
            foreach (var cell in row)
            {
                if (double.IsFinite(cell))
                    writer.WriteNumberValue(cell);
                else
                    writer.WriteNullValue();
            }
            writer.WriteEndArray();
        }
        writer.WriteEndArray();
    }
}
