using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Dispatch.Contracts;
using static Dispatch.Web.SchemaSet;

namespace Dispatch.Web;

/// <summary>Where the readers take more, or less, than a type's own shape says. A test holds these against the readers.</summary>
internal static class InputRules
{
    private static readonly string[] TimeFields = ["time", "readyAt", "from", "until"];
    private static readonly string[] TextFields = ["algorithm", "timeZone", "problem", "format"];
    private static readonly string[] NameFields = ["fleet", "profile"];

    private static readonly (Type, string)[] Hidden =
    [
        (typeof(VehicleDeparted), "breaksFirst"),
        (typeof(VehicleLoading), "wave"),
        (typeof(TrafficCleared), "from"),
        (typeof(TrafficCleared), "until"),
    ];

    private static readonly (Type, string)[] Defaulted =
    [
        (typeof(DriverBreak), "service"),
        (typeof(DriverBreak), "windows"),
        (typeof(Reload), "service"),
        (typeof(PlanRequested), "seconds"),
        (typeof(Instance), "travel"),
    ];

    public static bool IsHidden(Type owner, JsonPropertyInfo property) =>
        property.Set is null || Hidden.Contains((owner, property.Name));

    /// <summary>What a type's constructor cannot do without.</summary>
    public static bool IsRequired(Type owner, JsonPropertyInfo property) =>
        property.Name == "fleet"
        || (
            property.AssociatedParameter is { HasDefaultValue: false, IsNullable: false, IsMemberInitializer: false }
            && !Defaulted.Contains((owner, property.Name))
        );

    public static JsonObject? SchemaOf(SchemaSet set, Type owner, JsonPropertyInfo property) =>
        property.Name switch
        {
            "instance" => AnyOf(
                Typed("string"),
                set.Input(typeof(Instance)),
                Described(Typed("object"), "An instance in another JSON format that Dispatch reads")
            ),
            "examples" => ListOf(LooseOrder(set)),
            "set" => Typed("object"),
            "traffic" => ListOf(
                AnyOf(
                    StaticTraffic(set, typeof(TrafficChanged), "traffic.changed"),
                    StaticTraffic(set, typeof(TrafficSnapshot), "traffic.snapshot")
                )
            ),
            var name
                when TimeFields.Contains(name)
                    && owner != typeof(SolveRequest)
                    && (property.PropertyType == typeof(double) || property.PropertyType == typeof(double?)) => Time(
                set
            ),
            var name
                when TextFields.Contains(name) || (owner == typeof(SolveTable) && name is not ("capacity" or "kmh")) =>
                Typed("string"),
            var name when NameFields.Contains(name) => new JsonObject
            {
                ["type"] = "string",
                ["pattern"] = "^[A-Za-z0-9_-]{1,64}$",
            },
            _ => null,
        };

    public static JsonObject? SchemaOf(SchemaSet set, Type type)
    {
        if (type == typeof(string))
            return set.Named("Id", () => new JsonObject
                {
                    ["type"] = Texts(["string", "number"]),
                    ["minLength"] = 1,
                    ["maxLength"] = 128,
                });
        if (type == typeof(Window))
            return set.Named(type.Name, () => new JsonObject
                {
                    ["type"] = "array",
                    ["items"] = Time(set),
                    ["minItems"] = 2,
                    ["maxItems"] = 2,
                });
        if (type == typeof(Wave))
            return TimeOrDaily(set);
        if (type == typeof(ProposedStop))
            return set.Named(type.Name, () => AnyOf(set.Input(typeof(string)), set.Fields(type, isInput: true)));
        if (type == typeof(SolveRequest))
            return set.Named(type.Name, () =>
                Relaxed(set.Fields(type, isInput: true, ("type", "solve.requested")), "type")
            );
        if (type == typeof(SolveOrder))
            return set.Named(type.Name, () =>
                AnyOf(set.Input(typeof(SolveRequest)), set.Input(typeof(SolveCancellation)))
            );
        if (type == typeof(SolveCancellation))
            return set.Named(type.Name, () => set.Fields(type, isInput: true, ("type", "solve.cancelled")));
        return type != typeof(SpeedStep) ? null : set.Named(type.Name, () => new JsonObject
                {
                    ["type"] = "object",
                    ["properties"] = new JsonObject { ["from"] = TimeOrDaily(set), ["factor"] = Typed("number") },
                    ["required"] = Texts(["from", "factor"]),
                    ["additionalProperties"] = false,
                });
    }

    /// <summary>Fields that are read, but kept under another name or not at all.</summary>
    public static void AddSpellings(SchemaSet set, Type type, JsonObject properties)
    {
        if (type == typeof(Vehicle))
            properties["shift"] = OrNull(set.Input(typeof(Window)));
        if (type == typeof(OrderUnpinned))
            (properties["vehicle"], properties["position"]) = (
                OrNull(set.Input(typeof(string))),
                OrNull(Typed("integer"))
            );
    }

    public static JsonObject Quote(SchemaSet set) => set.Named("QuoteRequest", () => new JsonObject
            {
                ["type"] = "object",
                ["properties"] = new JsonObject { ["order"] = LooseOrder(set) },
                ["required"] = Texts(["order"]),
                ["additionalProperties"] = false,
            });

    /// <summary>An order that is only supposed needs no id.</summary>
    private static JsonObject LooseOrder(SchemaSet set) =>
        set.Named("SupposedOrder", () => Relaxed(set.Fields(typeof(Order), isInput: true), "id"));

    private static JsonObject Time(SchemaSet set) => set.Named("Time", () => Described(
                AnyOf(
                    new JsonObject { ["type"] = "string", ["format"] = "date-time" },
                    new JsonObject
                    {
                        ["type"] = "number",
                        ["minimum"] = 0,
                        ["maximum"] = Window.EndOfTime,
                    }
                ),
                "RFC 3339 with an offset, or Unix seconds"
            ));

    private static JsonObject TimeOrDaily(SchemaSet set) =>
        AnyOf(Time(set), new JsonObject { ["type"] = "string", ["pattern"] = @"^\d?\d:\d\d(:\d\d)?$" });

    /// <summary>In an instance, traffic belongs to no fleet.</summary>
    private static JsonObject StaticTraffic(SchemaSet set, Type type, string tag) =>
        set.Named($"Static{type.Name}", () =>
        {
            var schema = Relaxed(set.Fields(type, isInput: true, ("type", tag)), "type", "key", "fleet");
            foreach (var name in (string[])["fleet", "id", "time"])
                schema["properties"]!.AsObject().Remove(name);
            schema["properties"]!["segments"] ??= Typed("null");
            return schema;
        });

    private static JsonObject Relaxed(JsonObject schema, params string[] optional)
    {
        schema["required"]!.AsArray().RemoveAll(name => optional.Contains((string)name!));
        foreach (var name in optional)
            schema["properties"]![name] = OrNull(schema["properties"]![name]!.DeepClone().AsObject());
        return schema;
    }

    private static JsonObject Described(JsonObject schema, string description)
    {
        schema["description"] = description;
        return schema;
    }
}
