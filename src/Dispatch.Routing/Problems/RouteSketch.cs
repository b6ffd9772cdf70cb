using Dispatch.Contracts.Model;

namespace Dispatch.Routing.Problems;

/// <summary>
/// The decisions that make a route: its steps, and when it leaves. With no departure, the checker picks one.
/// </summary>
internal sealed record RouteSketch(Duty Duty, double? Departure, Step[] Steps);

/// <summary>One thing that a vehicle does at a place: a pickup or delivery of a job, a reload, or a break.</summary>
internal readonly record struct Step(StopKind Kind, Place Place, Job? Job = null, DriverBreak? Break = null)
{
    public static Step Serving(Job job, StopKind kind) => new(kind, job.Order.VisitOf(kind)!.Place, job);
}
