using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Events;

namespace Dispatch.Contracts;

/// <summary>
/// Writes Dispatch's JSON, and reads back what Dispatch itself wrote. Outside input goes through the readers, such as
/// <see cref="EventReader"/>.
/// </summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { OmitDefaults } },
            // Output is served as JSON and never pasted into a page, so users' text can stay readable.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };

    public static byte[] ToBytes(object value) => JsonSerializer.SerializeToUtf8Bytes(value, TypeOf(value), Options);

    public static string ToText(object value) => JsonSerializer.Serialize(value, TypeOf(value), Options);

    public static T Read<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<T>(json, Options)
        ?? throw new JsonException($"Expected a {typeof(T).Name}, found null.");

    /// <summary>Whether the property is written even when it is null.</summary>
    public static bool IsAlwaysWritten(JsonPropertyInfo property) =>
        (property.AttributeProvider as MemberInfo)?.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition
        == JsonIgnoreCondition.Never;

    private static void OmitDefaults(JsonTypeInfo type)
    {
        if (!type.Type.IsDefined(typeof(OmitsDefaultsAttribute)))
            return;

        // A record that is built from nulls has every other field at its default.
        var constructor = type.Type.GetConstructors()[0];
        var blank = constructor.Invoke(new object?[constructor.GetParameters().Length]);
        foreach (var property in type.Properties.Where(property => !IsAlwaysWritten(property)))
        {
            var usual = property.Get?.Invoke(blank);
            property.ShouldSerialize = (_, value) => value is not (null or Array { Length: 0 }) && !value.Equals(usual);
        }
    }

    // An event is written as its base type, which carries the "type" field.
    private static Type TypeOf(object value) => value is FleetEvent ? typeof(FleetEvent) : value.GetType();
}
