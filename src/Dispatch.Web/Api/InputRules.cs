using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Generated;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Requests;
using Dispatch.Contracts.Solves;
using static Dispatch.Web.Api.JsonSchemas;

namespace Dispatch.Web.Api;

/// <summary>
/// Makes the schemas of what users send, from the description that the readers are generated from too. They are closed
/// to unknown fields, as the readers are. What is read by hand has a rule here, and a test holds the two together.
/// </summary>
internal sealed class InputRules(SchemaSet set)
{
    private static readonly string[] EventEnvelope = ["fleet", "id", "time"];

    public JsonObject Of(Type type)
    {
        if (type == typeof(Moment))
            return TimeOrDaily();
        return set.Named(type.Name, () => HandRead(type) ?? Family(type) ?? Record(type));
    }

    /// <summary>
    /// The field and value that tell a record from the others of its family, as an event's type does.
    /// </summary>
    private static (string Field, string Value)? TagOf(Type type)
    {
        for (var family = type.BaseType; family is not null; family = family.BaseType)
        {
            var member = MembersOf(family).FirstOrDefault(member => member.DerivedType == type);
            if (member is null)
                continue;

            var field = family.GetCustomAttribute<JsonPolymorphicAttribute>()!.TypeDiscriminatorPropertyName!;
            return (field, (string)member.TypeDiscriminator!);
        }
        return null;
    }

    private static IEnumerable<JsonDerivedTypeAttribute> MembersOf(Type family) =>
        family.GetCustomAttributes<JsonDerivedTypeAttribute>(inherit: false);

    private JsonObject? Family(Type type) =>
        type.IsAbstract ? AnyOf(MembersOf(type).Select(member => Of(member.DerivedType))) : null;

    /// <summary>A record's fields, of which those in <paramref name="optional"/> are not required here.</summary>
    private JsonObject Record(Type type, params string[] optional)
    {
        JsonObject properties = [];
        List<string> required = [];
        if (TagOf(type) is { } tag)
            Add(tag.Field, Constant(tag.Value), isRequired: true);

        var record = WireFormat.Records[type];
        foreach (var field in record.Fields)
        {
            var schema = Add(field.Name, HandRead(type, field) ?? Value(field.Value), field.IsRequired);
            Described(schema, field.Summary);
            if (field.Default is { } usual)
                schema["default"] = System.Text.Json.JsonSerializer.SerializeToNode(usual);
        }
        return Described(Closed(ObjectOf(properties, required)), record.Summary);

        JsonObject Add(string name, JsonObject value, bool isRequired)
        {
            // The readers take null as an absent field.
            if (isRequired && !optional.Contains(name))
                required.Add(name);
            else
                value = OrNull(value);
            properties[name] = value;
            return value;
        }
    }

    private JsonObject Value(ValueDescription value) =>
        value.Kind switch
        {
            ValueKind.Number => Between("number", value.Least, value.Most),
            ValueKind.Integer => Between("integer", value.Least, value.Most),
            ValueKind.Flag => Typed("boolean"),
            ValueKind.Text => Typed("string"),
            ValueKind.Id => Id(),
            ValueKind.Name => Matching($"^[A-Za-z0-9_-]{{1,{Names.LongestFleet}}}$"),
            ValueKind.Time => Time(),
            ValueKind.Choice => set.Choice(value.Type),
            ValueKind.Json or ValueKind.Map => Typed("object"),
            ValueKind.Matrix => ListOf(ListOf(Typed("number", "null"))),
            ValueKind.List => List(Value(value.Item!), value.MostItems),
            _ => Of(value.Type),
        };

    private static JsonObject List(JsonObject items, int? mostItems)
    {
        var list = ListOf(items);
        if (mostItems is not null)
            list["maxItems"] = mostItems;
        return list;
    }

    private JsonObject? HandRead(Type type) =>
        type.Name switch
        {
            nameof(Window) => Pair(Time()),
            nameof(Hours) => AnyOf(Pair(Time()), Pair(TimeOfDay())),
            nameof(SpeedStep) => SpeedStep(),
            nameof(TrackingSettings) => AnyOf(Typed("boolean"), Record(type)),
            nameof(ProposedStop) => AnyOf(Id(), Record(type)),
            nameof(SolveRequest) => Record(type, optional: "type"),
            _ => null,
        };

    private JsonObject? HandRead(Type owner, FieldDescription field) =>
        (owner.Name, field.Property) switch
        {
            (nameof(SolveRequest), nameof(SolveRequest.Instance)) => AnyOf(
                Typed("string"),
                Of(typeof(Instance)),
                Described(Typed("object"), "An instance in another JSON format that Dispatch reads")
            ),
            (nameof(Instance), nameof(Instance.Traffic)) => ListOf(
                AnyOf(StaticTraffic(typeof(TrafficChanged)), StaticTraffic(typeof(TrafficSnapshot)))
            ),
            (nameof(DemandForecast), nameof(DemandForecast.Examples)) => List(SupposedOrder(), field.Value.MostItems),
            (nameof(QuoteRequest), nameof(QuoteRequest.Order)) => SupposedOrder(),
            _ => null,
        };

    private JsonObject Id()
    {
        var id = Typed("string", "number");
        id["minLength"] = 1;
        id["maxLength"] = Contracts.Reading.JsonValue.LongestId;
        return set.Named("Id", () => id);
    }

    private JsonObject Time()
    {
        var time = AnyOf(DateAndTime(), Between("number", 0, Times.EndOfTime));
        return set.Named("Time", () => Described(time, "RFC 3339 with an offset, or Unix seconds"));
    }

    private JsonObject TimeOrDaily() => AnyOf(Time(), TimeOfDay());

    private static JsonObject TimeOfDay() => Matching(@"^\d?\d:\d\d(:\d\d)?$");

    private JsonObject SpeedStep()
    {
        var factor = Between("number", 0, Contracts.Model.SpeedStep.LargestFactor);
        return Closed(ObjectOf(new JsonObject { ["from"] = TimeOrDaily(), ["factor"] = factor }, ["from", "factor"]));
    }

    /// <summary>An order that is only supposed needs no id.</summary>
    private JsonObject SupposedOrder() => set.Named("SupposedOrder", () => Record(typeof(Order), optional: "id"));

    /// <summary>In an instance, traffic belongs to no fleet, and having <c>segments</c> makes it a snapshot.</summary>
    private JsonObject StaticTraffic(Type type) => set.Named($"Static{type.Name}", () =>
        {
            var schema = Record(type, ["type", "key", .. EventEnvelope]);
            var properties = schema["properties"]!.AsObject();
            foreach (var name in EventEnvelope)
                properties.Remove(name);
            properties["segments"] ??= Typed("null");
            return schema;
        });
}
