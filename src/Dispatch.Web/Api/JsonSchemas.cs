using System.Text.Json.Nodes;

namespace Dispatch.Web.Api;

/// <summary>The building blocks of a JSON Schema.</summary>
internal static class JsonSchemas
{
    public static JsonObject Typed(params string[] types) =>
        new() { ["type"] = types.Length == 1 ? types[0] : Texts(types) };

    public static JsonObject ListOf(JsonNode items) => new() { ["type"] = "array", ["items"] = items };

    public static JsonObject Pair(JsonObject item)
    {
        var pair = ListOf(item);
        pair["minItems"] = 2;
        pair["maxItems"] = 2;
        return pair;
    }

    public static JsonObject AnyOf(params IEnumerable<JsonNode> choices) =>
        new() { ["anyOf"] = new JsonArray([.. choices]) };

    public static JsonObject Constant(params string[] values) =>
        new() { ["type"] = "string", ["enum"] = Texts(values) };

    public static JsonObject Matching(string pattern) => new() { ["type"] = "string", ["pattern"] = pattern };

    public static JsonObject DateAndTime() => new() { ["type"] = "string", ["format"] = "date-time" };

    public static JsonObject Between(string type, double least, double most) =>
        new()
        {
            ["type"] = type,
            ["minimum"] = least,
            ["maximum"] = most,
        };

    public static JsonObject ObjectOf(JsonObject properties, IEnumerable<string> required) =>
        new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = Texts(required),
        };

    /// <summary>Refuses the fields that it does not list.</summary>
    public static JsonObject Closed(JsonObject schema)
    {
        schema["additionalProperties"] = false;
        return schema;
    }

    public static JsonObject OrNull(JsonObject schema)
    {
        if (schema["type"] is not { } type || schema.ContainsKey("enum"))
            return AnyOf(schema, Typed("null"));

        var types = type is JsonArray several ? several.GetValues<string>() : [type.GetValue<string>()];
        schema["type"] = Texts([.. types, "null"]);
        return schema;
    }

    public static JsonObject Described(JsonObject schema, string? description)
    {
        if (!string.IsNullOrEmpty(description))
            schema["description"] = description;
        return schema;
    }

    private static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];
}
