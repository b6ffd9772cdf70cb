namespace Dispatch.Solving.Vroom;

/// <summary>What a route and the summary of a VROOM answer have in common.</summary>
internal record VroomTotals(
    double Cost,
    long Setup,
    long Service,
    long Duration,
    long WaitingTime,
    int Priority,
    VroomViolation[] Violations
)
{
    public double[]? Delivery { get; init; }

    /// <summary>VROOM's old name for <see cref="Delivery"/>.</summary>
    public double[]? Amount => Delivery;

    public double[]? Pickup { get; init; }

    public long? Distance { get; init; }
}
