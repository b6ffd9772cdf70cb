using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>
/// What is likely to come: orders like <paramref name="Examples"/>, in the numbers of <paramref name="Expected"/>. It replaces the last forecast.
/// With <paramref name="Mix"/>, an order's place, window, load and service each come from an example of their own.
/// </summary>
internal sealed record DemandForecast(Order[] Examples, ExpectedOrders[] Expected, bool Mix = false) : FleetEvent;

/// <summary>About <paramref name="Count"/> orders will be placed at <paramref name="Time"/>.</summary>
internal sealed record ExpectedOrders(double Time, double Count);

/// <summary>When vehicles may leave the depot: Unix seconds, or seconds after local midnight if daily.</summary>
[JsonConverter(typeof(WaveConverter))]
internal readonly record struct Wave(double At, bool Daily = false);

internal sealed class WaveConverter : JsonConverter<Wave>
{
    public override Wave Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.String && Times.TryParseTimeOfDay(reader.GetString()!, out var seconds)
            ? new Wave(seconds, Daily: true)
            : new Wave(reader.GetDouble());

    public override void Write(Utf8JsonWriter writer, Wave value, JsonSerializerOptions options)
    {
        if (value.Daily)
            writer.WriteStringValue(TimeSpan.FromSeconds(value.At).ToString(@"hh\:mm\:ss"));
        else
            writer.WriteNumberValue(value.At);
    }
}
