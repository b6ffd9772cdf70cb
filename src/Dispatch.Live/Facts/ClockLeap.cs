namespace Dispatch.Live.Facts;

/// <summary>
/// A long step of the events' clock that only one sender vouches for so far. It may be a weekend, or a wrong date.
/// </summary>
/// <param name="From">The clock before it.</param>
/// <param name="To">The time that the event gave.</param>
/// <param name="Vehicle">The vehicle whose report it was. Null for any other event.</param>
internal sealed record ClockLeap(double From, double To, string? Vehicle);
