using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Dispatch.Contracts;

/// <summary>Writes Dispatch's JSON, and reads back what Dispatch itself wrote. Outside input goes through <see cref="EventReader"/>.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { LeaveOutDefaults } },
            // Output is served as JSON and never pasted into a page, so users' text can stay readable.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };

    public static byte[] ToBytes(object value) => JsonSerializer.SerializeToUtf8Bytes(value, TypeOf(value), Options);

    public static string ToText(object value) => JsonSerializer.Serialize(value, TypeOf(value), Options);

    public static T Read<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<T>(json, Options)
        ?? throw new JsonException($"Expected a {typeof(T).Name}, found null.");

    /// <summary>Orders and vehicles have many optional fields, and read best as their authors wrote them.</summary>
    private static void LeaveOutDefaults(JsonTypeInfo type)
    {
        if (type.Type != typeof(Order) && type.Type != typeof(Visit) && type.Type != typeof(Vehicle))
            return;
        foreach (var property in type.Properties.Where(property => property.Name != "end"))
        {
            object? usual =
                property.Name == "speedFactor" ? 1.0
                : property.PropertyType == typeof(double) ? 0.0
                : property.PropertyType == typeof(int) ? (object)0
                : Costs.Default;
            property.ShouldSerialize = (_, value) => value is not (null or Array { Length: 0 }) && !value.Equals(usual);
        }
    }

    // An event is written as its base type, which carries the "type" field.
    private static Type TypeOf(object value) => value is FleetEvent ? typeof(FleetEvent) : value.GetType();
}
