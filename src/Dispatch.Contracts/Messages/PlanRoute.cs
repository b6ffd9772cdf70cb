namespace Dispatch.Messages;

/// <summary>One vehicle's route in a plan.</summary>
public sealed partial class PlanRoute : WireObject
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
