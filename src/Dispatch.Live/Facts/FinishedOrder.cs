using Dispatch.Contracts.Model;

namespace Dispatch.Live.Facts;

/// <summary>An order that was closed at a stop, kept for a while so that this can be corrected. It is stored.</summary>
/// <param name="Order">As it was just before.</param>
/// <param name="Vehicle">The vehicle that made the stop.</param>
/// <param name="Kind">The kind of stop.</param>
/// <param name="Start">When work began.</param>
/// <param name="End">When work ended.</param>
/// <param name="Closed">The time of its <c>order.closed</c>.</param>
internal sealed record FinishedOrder(
    OrderFacts Order,
    string Vehicle,
    StopKind Kind,
    double Start,
    double End,
    double Closed
)
{
    public const double Lifetime = WaveTimetable.SecondsPerDay;

    /// <summary>A fleet that tracks keeps as many as it keeps ids, as its drivers may confirm them all.</summary>
    public const int MostUntracked = 200;

    public bool HasFailed { get; init; }

    public bool IsInferred { get; init; }
}

/// <summary>One of an order's stops was taken back. It is stored.</summary>
/// <param name="At">When that was.</param>
/// <param name="Closed">The time of the <c>order.closed</c> that was taken back, if any.</param>
internal sealed record Reopening(double At, double? Closed);
