using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Dispatch.Contracts;

namespace Dispatch.Web;

/// <summary>
/// Makes JSON Schemas from the types that the worker reads and writes, each type once under its name.
/// Input is closed to unknown fields, as the readers are; output is open, since later releases add to it.
/// A type that goes both ways is described as input, so ask for inputs first.
/// </summary>
internal sealed class SchemaSet(string referencePrefix)
{
    private readonly NullabilityInfoContext nullability = new();

    public JsonObject Definitions { get; } = [];

    public JsonObject Input(Type type) => Of(type, isInput: true);

    public JsonObject Output(Type type) => Of(type, isInput: false);

    public static JsonObject Typed(params string[] types) =>
        new() { ["type"] = types.Length == 1 ? types[0] : Texts(types) };

    public static JsonObject ListOf(JsonNode items) => new() { ["type"] = "array", ["items"] = items };

    public static JsonObject AnyOf(params IEnumerable<JsonNode> choices) =>
        new() { ["anyOf"] = new JsonArray([.. choices]) };

    public static JsonObject Constant(params string[] values) =>
        new() { ["type"] = "string", ["enum"] = Texts(values) };

    public static JsonArray Texts(IEnumerable<string> texts) =>
        [.. texts.Select(text => System.Text.Json.Nodes.JsonValue.Create(text))];

    public static JsonObject OrNull(JsonObject schema)
    {
        if (schema["type"] is not { } type || schema.ContainsKey("enum"))
            return AnyOf(schema, Typed("null"));
        schema["type"] = Texts([
            .. type is JsonArray several ? several.GetValues<string>() : [type.GetValue<string>()],
            "null",
        ]);
        return schema;
    }

    /// <summary>A reference to the definition of that name, which is made on first use.</summary>
    public JsonObject Named(string name, Func<JsonObject> define)
    {
        // Entered first, for types that hold themselves.
        if (Definitions.TryAdd(name, null))
            Definitions[name] = define();
        return new JsonObject { ["$ref"] = referencePrefix + name };
    }

    /// <summary>An object's own schema, in place. <paramref name="tag"/> is the field and value that tell it from its siblings.</summary>
    public JsonObject Fields(Type type, bool isInput, (string Field, string Value)? tag = null)
    {
        JsonObject properties = [];
        List<string> required = [];
        foreach (
            var property in Json
                .Options.GetTypeInfo(type)
                .Properties.Where(property =>
                    property.Get is not null && !(isInput && InputRules.IsHidden(type, property))
                )
        )
        {
            var isRequired = isInput
                ? InputRules.IsRequired(type, property)
                : !property.IsGetNullable
                    && (IgnoreCondition(property) ?? JsonIgnoreCondition.Never) == JsonIgnoreCondition.Never;
            var schema = (isInput ? InputRules.SchemaOf(this, type, property) : null) ?? Of(property, isInput);
            // The readers take null as an absent field.
            properties[property.Name] =
                !isRequired && (isInput || IgnoreCondition(property) == JsonIgnoreCondition.Never)
                    ? OrNull(schema)
                    : schema;
            if (isRequired)
                required.Add(property.Name);
        }
        if (isInput)
            InputRules.AddSpellings(this, type, properties);
        if (tag is var (field, value))
        {
            properties.Remove(field);
            properties.Insert(0, field, Constant(value));
            if (!required.Contains(field))
                required.Insert(0, field);
        }
        var fields = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = Texts(required),
        };
        if (isInput)
            fields["additionalProperties"] = false;
        return fields;
    }

    private static JsonIgnoreCondition? IgnoreCondition(JsonPropertyInfo property) =>
        (property.AttributeProvider as MemberInfo)?.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition;

    private JsonObject Of(JsonPropertyInfo property, bool isInput)
    {
        var member = (PropertyInfo)property.AttributeProvider!;
        var converter = member.GetCustomAttribute<JsonConverterAttribute>()?.ConverterType;
        if (converter == typeof(UtcTimeConverter))
            return new JsonObject { ["type"] = "string", ["format"] = "date-time" };
        if (converter == typeof(MatrixConverter))
            return ListOf(ListOf(Typed("number", "null")));
        if (nullability.Create(member).ElementType is { ReadState: NullabilityState.Nullable } element)
            return ListOf(OrNull(Of(element.Type, isInput)));
        return OutputRules.SchemaOf(this, member) ?? Of(property.PropertyType, isInput);
    }

    private JsonObject Of(Type type, bool isInput)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if ((isInput ? InputRules.SchemaOf(this, type) : null) is { } special)
            return special;
        if (type == typeof(string) || type == typeof(Guid))
            return Typed("string");
        if (type == typeof(bool))
            return Typed("boolean");
        if (type == typeof(int) || type == typeof(long))
            return Typed("integer");
        if (type == typeof(double))
            return Typed("number");
        if (type == typeof(object))
            return Typed("string", "integer");
        if (type == typeof(JsonElement))
            return Typed("object");
        if (type.IsEnum)
            return Named(type.Name, () =>
                Constant([.. Enum.GetNames(type).Select(JsonNamingPolicy.KebabCaseLower.ConvertName)])
            );
        var info = Json.Options.GetTypeInfo(type);
        return info.Kind switch
        {
            JsonTypeInfoKind.Enumerable => ListOf(Of(info.ElementType!, isInput)),
            JsonTypeInfoKind.Dictionary => new JsonObject
            {
                ["type"] = "object",
                ["additionalProperties"] = Of(info.ElementType!, isInput),
            },
            JsonTypeInfoKind.Object when info.PolymorphismOptions is { } family => Named(type.Name, () =>
                AnyOf(
                    family.DerivedTypes.Select(member =>
                        Named(member.DerivedType.Name, () =>
                            Fields(
                                member.DerivedType,
                                isInput,
                                (family.TypeDiscriminatorPropertyName, (string)member.TypeDiscriminator!)
                            )
                        )
                    )
                )
            ),
            JsonTypeInfoKind.Object => Named(type.Name, () => Fields(type, isInput, OutputRules.TagOf(type))),
            _ => throw new NotSupportedException(
                $"{type.Name} has a converter of its own, and so needs a rule for its schema."
            ),
        };
    }
}
