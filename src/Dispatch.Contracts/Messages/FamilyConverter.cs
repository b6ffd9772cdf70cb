using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Reading;

namespace Dispatch.Messages;

/// <summary>Reads an abstract class as the subclass that a field of the JSON names, such as its <c>type</c>.</summary>
internal abstract class FamilyConverter<T>(string tagField, Dictionary<string, Type> classByTag) : JsonConverter<T>
    where T : WireObject
{
    public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var json = JsonElement.ParseValue(ref reader);
        var tag = json.TryGetProperty(tagField, out var given) ? given.ToString() : "";
        if (!classByTag.TryGetValue(tag, out var subclass))
            throw new JsonException(Names.Unknown(tagField, tag, classByTag.Keys));
        return (T?)json.Deserialize(subclass, options);
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, value.GetType(), options);
}
