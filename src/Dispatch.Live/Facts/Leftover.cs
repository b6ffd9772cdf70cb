using Dispatch.Contracts.Model;

namespace Dispatch.Live.Facts;

/// <summary>
/// The goods of a delivery that failed: on <paramref name="Vehicle"/>, or with none, back at a depot. They have been
/// there from the time <paramref name="Since"/>.
/// </summary>
internal sealed record Leftover(Order Spec, string? Vehicle, double Since)
{
    /// <summary>How long they are remembered in either place, in seconds.</summary>
    public const double Lifetime = 7 * WaveTimetable.SecondsPerDay;
}
