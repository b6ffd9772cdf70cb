using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Writing;

/// <summary>Unix seconds as RFC 3339 in UTC, with milliseconds.</summary>
internal sealed class UtcTimeConverter : JsonConverter<double>
{
    private const int RoundTripLength = 28;
    private const int LengthToMilliseconds = 23;

    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetDateTimeOffset().ToUnixTimeMilliseconds() / 1000.0;

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        // The round-trip format has a fast path that a custom one lacks; cut it after the milliseconds.
        Span<byte> text = stackalloc byte[RoundTripLength];
        Times.ToUtc(value).TryFormat(text, out _, "O");
        text[LengthToMilliseconds] = (byte)'Z';
        writer.WriteStringValue(text[..(LengthToMilliseconds + 1)]);
    }
}
