using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Dispatch.Contracts;
using Dispatch.Contracts.Generated;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Solves;
using Dispatch.Contracts.Writing;
using Dispatch.Formats.Results;
using static Dispatch.Web.Api.JsonSchemas;

namespace Dispatch.Web.Api;

/// <summary>
/// Makes the schemas of what the worker writes, from the serializer's own view of each type. They are open to unknown
/// fields, since later releases add to them.
/// </summary>
internal sealed class OutputRules(SchemaSet set)
{
    /// <summary>What a fleet publishes, with each message's <c>type</c> and the end of its routing key.</summary>
    public static readonly (Type Message, string Type, string Topic)[] FleetMessages =
    [
        .. from message in WireFormat.Records.Keys
        where message.IsSubclassOf(typeof(FleetMessage))
        let kind = FleetMessage.KindOf(message)
        select (message, kind.Type, kind.Topic),
    ];

    private static readonly Dictionary<Type, string[]> JsonTypes = new()
    {
        [typeof(string)] = ["string"],
        [typeof(Guid)] = ["string"],
        [typeof(bool)] = ["boolean"],
        [typeof(int)] = ["integer"],
        [typeof(long)] = ["integer"],
        [typeof(double)] = ["number"],
        [typeof(JsonElement)] = ["object"],
        // A result names a node as its file does: by a number, or by text.
        [typeof(object)] = ["string", "integer"],
    };

    private readonly NullabilityInfoContext nullability = new();

    public JsonObject Of(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (JsonTypes.TryGetValue(type, out var jsonTypes))
            return Typed(jsonTypes);
        if (type == typeof(DateTimeOffset))
            return DateAndTime();
        if (type.IsEnum)
            return set.Choice(type);

        var info = Json.Options.GetTypeInfo(type);
        return info.Kind switch
        {
            JsonTypeInfoKind.Enumerable => ListOf(Of(info.ElementType!)),
            JsonTypeInfoKind.Dictionary => new JsonObject
            {
                ["type"] = "object",
                ["additionalProperties"] = Of(info.ElementType!),
            },
            JsonTypeInfoKind.Object => set.Named(type.Name, () => Record(info)),
            _ => throw new NotSupportedException(
                $"{type.Name} has a converter of its own, and so needs a rule for its schema."
            ),
        };
    }

    private static bool MayBeLeftOut(JsonPropertyInfo property, PropertyInfo member) =>
        property.IsGetNullable || (member.IsDefined(typeof(JsonIgnoreAttribute)) && !Json.IsAlwaysWritten(property));

    private JsonObject Record(JsonTypeInfo info)
    {
        var description = WireFormat.Records.GetValueOrDefault(info.Type);
        JsonObject properties = [];
        List<string> required = [];
        foreach (var property in info.Properties.Where(property => property.Get is not null))
        {
            var member = (PropertyInfo)property.AttributeProvider!;
            var schema = Narrowed(info.Type, member) ?? Value(member);
            if (!MayBeLeftOut(property, member))
                required.Add(property.Name);
            else if (Json.IsAlwaysWritten(property))
                schema = OrNull(schema);

            var field = description?.Fields.FirstOrDefault(field => field.Name == property.Name);
            properties[property.Name] = Described(schema, field?.Summary);
        }
        return Described(ObjectOf(properties, required), description?.Summary);
    }

    private JsonObject Value(PropertyInfo member)
    {
        var converter = member.GetCustomAttribute<JsonConverterAttribute>()?.ConverterType;
        if (converter == typeof(UtcTimeConverter))
            return DateAndTime();
        if (converter == typeof(UtcWindowsConverter))
            return ListOf(Pair(DateAndTime()));
        if (nullability.Create(member).ElementType is { ReadState: NullabilityState.Nullable } element)
            return ListOf(OrNull(Of(element.Type)));
        return Of(member.PropertyType);
    }

    /// <summary>Where a property holds less than its type allows.</summary>
    private JsonObject? Narrowed(Type owner, PropertyInfo member) =>
        (member.DeclaringType!.Name, member.Name) switch
        {
            (nameof(FleetMessage), nameof(FleetMessage.Type)) => Constant(FleetMessage.KindOf(owner).Type),
            (nameof(SolveReport), nameof(SolveReport.Type)) => Constant(
                SolveReport.Progressing,
                SolveReport.Completed,
                SolveReport.Failed
            ),
            (nameof(SolveReport), nameof(SolveReport.Best) or nameof(SolveReport.Result)) => Of(typeof(Result)),
            _ => null,
        };
}
