using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts.Writing;

/// <summary>A forbidden leg is null in JSON, and infinity in memory.</summary>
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
