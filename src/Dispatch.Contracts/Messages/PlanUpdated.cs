namespace Dispatch.Messages;

/// <summary>A fleet's plan, as published to <see cref="Exchange"/> under <c>FLEET.plan</c>.</summary>
public sealed class PlanUpdated : WireObject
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

    /// <summary>Sums over the routes: <c>cost</c>, <c>distance</c>, <c>driving</c>, <c>vehicles</c> and <c>late</c>.</summary>
    public IReadOnlyDictionary<string, double> Totals { get; init; } = new Dictionary<string, double>();
}

/// <summary>One vehicle's route in a plan.</summary>
public sealed class PlanRoute : WireObject
{
    /// <summary>The vehicle's id.</summary>
    public string Vehicle { get; init; } = "";

    /// <summary>When it sets out.</summary>
    public DateTimeOffset Departure { get; init; }

    /// <summary>When it is done.</summary>
    public DateTimeOffset End { get; init; }

    /// <summary>The stops that are not yet completed, in order.</summary>
    public IReadOnlyList<PlanStop> Stops { get; init; } = [];
}

/// <summary>One stop of a route.</summary>
public sealed class PlanStop : WireObject
{
    /// <summary>The order's id. A break or a reload has none.</summary>
    public string? Order { get; init; }

    /// <summary><c>delivery</c>, <c>pickup</c>, <c>break</c> or <c>reload</c>.</summary>
    public string Kind { get; init; } = "";

    /// <summary>Where it is.</summary>
    public Place Place { get; init; } = new();

    /// <summary>When the vehicle gets there.</summary>
    public DateTimeOffset Arrival { get; init; }

    /// <summary>When service starts.</summary>
    public DateTimeOffset Start { get; init; }

    /// <summary>When the vehicle leaves.</summary>
    public DateTimeOffset Departure { get; init; }
}

/// <summary>An order that is in no route, and why.</summary>
public sealed class UnassignedOrder : WireObject
{
    /// <summary>The order's id.</summary>
    public string Order { get; init; } = "";

    /// <summary>A word for programs, such as <c>capacity</c> or <c>window</c>.</summary>
    public string Reason { get; init; } = "";

    /// <summary>The reason, for people.</summary>
    public string Detail { get; init; } = "";
}
