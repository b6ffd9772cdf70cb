using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Events;

/// <summary>Changes the fleet's settings that it names, and no others.</summary>
[Patch]
internal sealed partial record FleetConfigured : FleetEvent
{
    /// <summary>What the fleet plans. The default is <c>routes</c>.</summary>
    public FleetMode? Mode { get; init; }

    /// <summary>Where travel times come from. The default is <c>geo</c>.</summary>
    public Travel? Travel { get; init; }

    /// <summary>What tells the fleet the time. The default is <c>wall</c>.</summary>
    public ClockKind? Clock { get; init; }

    /// <summary>How the trails adapt to a change. The default is <c>auto</c>.</summary>
    public Strategy? Strategy { get; init; }

    /// <summary>One that <c>dispatch algorithms</c> lists. The default is <c>auto</c>.</summary>
    public string? Algorithm { get; init; }

    /// <summary>The algorithm's parameters, by name.</summary>
    public Dictionary<string, string>? Set { get; init; }

    /// <summary>What the search minimises. The default is <c>cost</c>.</summary>
    public Objective? Objective { get; init; }

    /// <summary>How speeds vary over the day, or over time.</summary>
    [ReadWith(nameof(SpeedStep.ReadProfile))]
    public SpeedStep[]? SpeedProfile { get; init; }

    /// <summary>The IANA zone of every time of day, such as <c>Europe/Berlin</c>. The default is UTC.</summary>
    [ReadWith(nameof(ReadTimeZone))]
    public string? TimeZone { get; init; }

    /// <summary>The gain that is needed to move an order to another route. 0 turns this off.</summary>
    public double? Stability { get; init; }

    /// <summary>Whose goods a vehicle leaves the depot with. The default is <c>depot</c>.</summary>
    public StockKind? Stock { get; init; }

    /// <summary>The drift, in seconds, that counts as a changed route. The default is 120.</summary>
    public double? EtaThreshold { get; init; }

    /// <summary>A place outside it is refused.</summary>
    public Area? ServiceArea { get; init; }

    /// <summary>The only times at which vehicles leave the depot, in order. None means any time.</summary>
    [ReadWith(nameof(Moment.ReadWaves))]
    public Moment[]? Waves { get; init; }

    /// <summary>
    /// How many of its earlier days a fleet that looks ahead builds its own forecast from. The default is 7.
    /// </summary>
    [Range(0, 28)]
    public int? ForecastDays { get; init; }

    /// <summary>Whether new plans go out whole or as changes. The default is <c>plans</c>.</summary>
    public PublishMode? Publish { get; init; }

    /// <summary>Evens out the work of the vehicles on shift. A weight of 0 turns this off.</summary>
    public Balance? Balance { get; init; }

    /// <summary>What holds for the orders that do not give their own, open ones too. It is replaced whole.</summary>
    public OrderDefaults? Defaults { get; init; }

    /// <summary>Infers departures, stops, breaks and returns from fixes. It is replaced whole.</summary>
    public TrackingSettings? Tracking { get; init; }

    /// <summary>What the fleet learns from its own vehicles. It forgets what the list no longer names.</summary>
    public LearningSubject[]? Learn { get; init; }

    /// <summary>Sends idle vehicles with open routes to wait where orders are likely.</summary>
    public bool? Reposition { get; init; }

    /// <summary>
    /// In assigning urgent orders, counts what that takes from those to come. The default is as <c>reposition</c>.
    /// </summary>
    public bool? Cover { get; init; }

    /// <summary>Publishes the fleet's messages on RabbitMQ with the content encoding <c>gzip</c>.</summary>
    public bool? Compress { get; init; }

    public static string ReadTimeZone(JsonValue value)
    {
        var name = value.Text();
        if (value.IsText && !TimeZoneInfo.TryFindSystemTimeZoneById(name, out _))
            value.Fail($"unknown time zone {Names.Quote(name)}; use an IANA name such as Europe/Berlin");
        return name;
    }

    /// <summary>These settings with those that <paramref name="change"/> names in their place.</summary>
    public FleetConfigured With(FleetConfigured change)
    {
        // Parameters belong to their algorithm, and mean nothing to another.
        var keepsAlgorithm = change.Algorithm is null || change.Algorithm == (Algorithm ?? "auto");
        var keptParameters = keepsAlgorithm ? Set : null;
        return Overlay(change) with { Fleet = change.Fleet, Set = change.Set ?? keptParameters };
    }
}

/// <summary>What a fleet plans.</summary>
[Public("FleetPlanningMode"), JsonConverter(typeof(KebabEnumConverter<FleetMode>))]
internal enum FleetMode
{
    /// <summary>Routes for vehicles that serve orders.</summary>
    Routes,

    /// <summary>One closed tour of cities, with no vehicles or orders.</summary>
    Tour,
}

/// <summary>What tells a fleet the time.</summary>
[Public("FleetClockKind"), JsonConverter(typeof(KebabEnumConverter<ClockKind>))]
internal enum ClockKind
{
    /// <summary>The clock of the machine that runs it.</summary>
    Wall,

    /// <summary>Now is the latest event's time.</summary>
    Events,
}

/// <summary>How a fleet publishes a new plan.</summary>
[Public("FleetPublishMode"), JsonConverter(typeof(KebabEnumConverter<PublishMode>))]
internal enum PublishMode
{
    /// <summary>Whole, as <c>plan.updated</c>.</summary>
    Plans,

    /// <summary>As <c>plan.changed</c>, which has only what differs from the plan before.</summary>
    Changes,

    /// <summary>As <c>plan.changed</c> with <c>editedRoutes</c>, which have only the stops that differ.</summary>
    Edits,
}

/// <summary>How a fleet's trails adapt to a change.</summary>
[Public("TrailStrategy"), JsonConverter(typeof(KebabEnumConverter<Strategy>))]
internal enum Strategy
{
    /// <summary>Dispatch chooses.</summary>
    Auto,

    /// <summary>The trails stay as they are.</summary>
    None,

    /// <summary>All trails are reset alike.</summary>
    Restart,

    /// <summary>Trails are reset the more, the nearer they are to the change.</summary>
    Eta,

    /// <summary>Trails are reset the more, the stronger the trails that lead from them to the change.</summary>
    Tau,
}

/// <summary>What a fleet's search minimises.</summary>
[Public("FleetObjective"), JsonConverter(typeof(KebabEnumConverter<Objective>))]
internal enum Objective
{
    /// <summary>The cost of the routes.</summary>
    Cost,

    /// <summary>The number of vehicles, and then the cost.</summary>
    FleetFirst,
}

/// <summary>Whose goods a vehicle leaves the depot with.</summary>
[Public("FleetStockKind"), JsonConverter(typeof(KebabEnumConverter<StockKind>))]
internal enum StockKind
{
    /// <summary>Each order has its own goods, which must be loaded at the depot.</summary>
    Depot,

    /// <summary>A vehicle leaves full, and can serve any delivery until it has delivered its capacity.</summary>
    Shared,
}
