namespace Dispatch.Messages;

/// <summary>One stop of a route.</summary>
public sealed partial class PlanStop : WireObject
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
