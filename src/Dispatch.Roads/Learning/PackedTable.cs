using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Roads.Learning;

/// <summary>
/// Stores a large table as the bytes of its keys and then of its values, which takes a fifth of the room of JSON
/// objects. The layout of those structs is thus part of the stored format.
/// </summary>
internal sealed class PackedTable<TKey, TValue> : JsonConverter<OrderedDictionary<TKey, TValue>>
    where TKey : unmanaged
    where TValue : unmanaged
{
    public override OrderedDictionary<TKey, TValue> Read(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    )
    {
        if (JsonSerializer.Deserialize<byte[][]>(ref reader, options) is not [var keyBytes, var valueBytes])
            throw new JsonException("Expected a table's keys and its values.");

        var keys = MemoryMarshal.Cast<byte, TKey>(keyBytes);
        var values = MemoryMarshal.Cast<byte, TValue>(valueBytes);
        if (keys.Length != values.Length)
            throw new JsonException($"A table has {keys.Length} keys and {values.Length} values.");

        OrderedDictionary<TKey, TValue> table = new(keys.Length);
        for (var at = 0; at < keys.Length; at++)
            table[keys[at]] = values[at];
        return table;
    }

    public override void Write(
        Utf8JsonWriter writer,
        OrderedDictionary<TKey, TValue> value,
        JsonSerializerOptions options
    )
    {
        writer.WriteStartArray();
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes<TKey>([.. value.Keys]));
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes<TValue>([.. value.Values]));
        writer.WriteEndArray();
    }
}
