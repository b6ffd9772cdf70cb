using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>Changes the settings that it names, and no others.</summary>
internal sealed record FleetConfigured : FleetEvent
{
    public FleetMode? Mode { get; init; }
    public Travel? Travel { get; init; }
    public ClockKind? Clock { get; init; }
    public Strategy? Strategy { get; init; }
    public string? Algorithm { get; init; }
    public Dictionary<string, string>? Set { get; init; }
    public Objective? Objective { get; init; }
    public SpeedStep[]? SpeedProfile { get; init; }
    public string? TimeZone { get; init; }
    public double? Stability { get; init; }
    public StockKind? Stock { get; init; }
    public double? EtaThreshold { get; init; }
    public Area? ServiceArea { get; init; }

    /// <summary>The only times at which vehicles leave the depot, in order. None means any time.</summary>
    public Wave[]? Waves { get; init; }

    /// <summary>How many of its earlier days a fleet with waves builds its own forecast from.</summary>
    public int? ForecastDays { get; init; }

    /// <summary>These settings with those that <paramref name="change"/> names in their place.</summary>
    public FleetConfigured With(FleetConfigured change) =>
        new()
        {
            Fleet = change.Fleet,
            Mode = change.Mode ?? Mode,
            Travel = change.Travel ?? Travel,
            Clock = change.Clock ?? Clock,
            Strategy = change.Strategy ?? Strategy,
            Algorithm = change.Algorithm ?? Algorithm,
            // Parameters belong to their algorithm, and mean nothing to another.
            Set = change.Set ?? (change.Algorithm is null || change.Algorithm == (Algorithm ?? "auto") ? Set : null),
            Objective = change.Objective ?? Objective,
            SpeedProfile = change.SpeedProfile ?? SpeedProfile,
            TimeZone = change.TimeZone ?? TimeZone,
            Stability = change.Stability ?? Stability,
            Stock = change.Stock ?? Stock,
            EtaThreshold = change.EtaThreshold ?? EtaThreshold,
            ServiceArea = change.ServiceArea ?? ServiceArea,
            Waves = change.Waves ?? Waves,
            ForecastDays = change.ForecastDays ?? ForecastDays,
        };
}

internal sealed record FleetRemoved : FleetEvent;

internal sealed record PlanRequested(double Seconds) : FleetEvent;

[JsonConverter(typeof(KebabEnumConverter<FleetMode>))]
internal enum FleetMode
{
    Routes,
    Tour,
}

[JsonConverter(typeof(KebabEnumConverter<ClockKind>))]
internal enum ClockKind
{
    Wall,
    Events,
}

[JsonConverter(typeof(KebabEnumConverter<Strategy>))]
internal enum Strategy
{
    Auto,
    None,
    Restart,
    Eta,
    Tau,
}

[JsonConverter(typeof(KebabEnumConverter<Objective>))]
internal enum Objective
{
    Cost,
    FleetFirst,
}

[JsonConverter(typeof(KebabEnumConverter<StockKind>))]
internal enum StockKind
{
    Depot,
    Shared,
}
