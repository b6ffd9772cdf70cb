using System.Text.Json.Serialization;

namespace Dispatch.Messages;

/// <summary>A fleet's plan, as published to <see cref="Exchange"/> under <c>FLEET.plan</c>.</summary>
public sealed partial class PlanUpdated : PublishedFleetMessage
{
    /// <summary>The RabbitMQ topic exchange that carries what fleets publish.</summary>
    public const string Exchange = "dispatch.plans";

    /// <summary>The fleet's name.</summary>
    public string Fleet { get; init; } = "";

    /// <summary>Only ever rises.</summary>
    public long Version { get; init; }

    /// <summary>The fleet's time when the plan was made.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>How many accepted events the plan reflects.</summary>
    public long EventsApplied { get; init; }

    /// <summary>The work that is still to do. Empty in tour mode.</summary>
    public IReadOnlyList<PlanRoute> Routes { get; init; } = [];

    /// <summary>In tour mode, the cities' ids in order.</summary>
    public IReadOnlyList<string>? Tour { get; init; }

    /// <summary>The orders that are in no route.</summary>
    public IReadOnlyList<UnassignedOrder> Unassigned { get; init; } = [];

    /// <summary>Sums over the routes, by their JSON names. <see cref="Sums"/> has the same as properties.</summary>
    public IReadOnlyDictionary<string, double> Totals { get; init; } = new Dictionary<string, double>();

    /// <summary>Sums over the routes.</summary>
    [JsonIgnore]
    public PlanSums Sums => field ??= PublicJson.Convert<PlanSums>(Totals) ?? new();
}
