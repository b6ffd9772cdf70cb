using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Plans;

/// <summary>Windows as pairs of times in UTC, which is how a message gives every other time.</summary>
internal sealed class UtcWindowsConverter : JsonConverter<Window[]>
{
    private static readonly JsonSerializerOptions InUtc = new() { Converters = { new UtcTimeConverter() } };

    public override Window[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var pairs = JsonSerializer.Deserialize<double[][]>(ref reader, InUtc)!;
        return Array.ConvertAll(pairs, ends => new Window(ends[0], ends[1]));
    }

    public override void Write(Utf8JsonWriter writer, Window[] value, JsonSerializerOptions options)
    {
        var pairs = Array.ConvertAll(value, window => new[] { window.From, window.To });
        JsonSerializer.Serialize(writer, pairs, InUtc);
    }
}
