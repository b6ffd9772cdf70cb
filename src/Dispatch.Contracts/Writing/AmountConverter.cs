using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts.Writing;

/// <summary>Drops the noise that sums of doubles leave in the last digits.</summary>
internal sealed class AmountConverter : JsonConverter<double>
{
    private const int Decimals = 6;

    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetDouble();

    // Adding 0 turns -0 into 0.
    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(Math.Round(value, Decimals) + 0.0);
}
