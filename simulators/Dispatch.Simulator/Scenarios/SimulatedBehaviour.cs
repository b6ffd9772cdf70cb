using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Simulator;

/// <summary>How a simulated driver or customer misbehaves. A scenario gives it as <c>meta.simulate</c>, which the engine never reads.</summary>
internal sealed record Habits
{
    public const string MetaField = "simulate";

    /// <summary>Each stop takes up to this share longer than planned.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Slow { get; init; }

    /// <summary>The chance of making the delivery after next first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Disobey { get; init; }

    /// <summary>If the vehicle is removed, its goods are set down where it last stopped after this many seconds.</summary>
    public double? Rescue { get; init; }

    /// <summary>The order's last stop fails.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Fail { get; init; }

    public static Habits Of(JsonElement? meta)
    {
        if (
            meta is not { } fields
            || !fields.TryGetProperty(MetaField, out var habits)
            || habits.ValueKind != JsonValueKind.Object
        )
            return new Habits();
        return new Habits
        {
            Slow = Number("slow") ?? 0,
            Disobey = Number("disobey") ?? 0,
            Rescue = Number("rescue"),
            Fail = habits.TryGetProperty("fail", out var fail) && fail.ValueKind == JsonValueKind.True,
        };

        double? Number(string name) =>
            habits.TryGetProperty(name, out var value)
            && value.ValueKind == JsonValueKind.Number
            && value.TryGetDouble(out var number)
                ? Math.Clamp(number, 0, 1e6)
                : null;
    }
}
