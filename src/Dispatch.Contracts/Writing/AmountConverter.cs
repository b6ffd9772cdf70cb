using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts.Writing;

/// <summary>Drops the noise that sums of doubles leave in the last digits.</summary>
internal sealed class AmountConverter : JsonConverter<double>
{
    private const int Decimals = 6;

    // Adding 0 turns -0 into 0.
    public static double Round(double amount) => Math.Round(amount, Decimals) + 0.0;

    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(Round(value));
}
