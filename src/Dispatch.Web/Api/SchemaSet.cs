using System.Text.Json;
using System.Text.Json.Nodes;

namespace Dispatch.Web.Api;

/// <summary>
/// The JSON Schemas of one document, each defined once under the name of its C# type. Users' generated clients have
/// these names. A type that goes both ways is described as input, so ask for inputs first.
/// </summary>
internal sealed class SchemaSet(string referencePrefix)
{
    public JsonObject Definitions { get; } = [];

    public JsonObject Input(Type type) => new InputRules(this).Of(type);

    public JsonObject Output(Type type) => new OutputRules(this).Of(type);

    /// <summary>A reference to the definition of that name, which is made on first use.</summary>
    public JsonObject Named(string name, Func<JsonObject> define)
    {
        // Entered first, for types that hold themselves.
        if (Definitions.TryAdd(name, null))
            Definitions[name] = define();
        return new JsonObject { ["$ref"] = referencePrefix + name };
    }

    public JsonObject Choice(Type enumType)
    {
        var values = Enum.GetNames(enumType).Select(JsonNamingPolicy.KebabCaseLower.ConvertName);
        return Named(enumType.Name, () => JsonSchemas.Constant([.. values]));
    }
}
