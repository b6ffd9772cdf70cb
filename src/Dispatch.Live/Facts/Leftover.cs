using Dispatch.Contracts.Model;

namespace Dispatch.Live.Facts;

/// <summary>
/// The goods of a delivery that failed at the time <paramref name="Since"/>: on <paramref name="Vehicle"/>, or with
/// none, back at a depot.
/// </summary>
internal sealed record Leftover(Order Spec, string? Vehicle, double Since);
