using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;

namespace Dispatch.Solving.Vroom;

/// <summary>
/// A step of a route, with all that is needed to time it. Times are scaled to hundredths of a second, as inside VROOM,
/// so that both round alike.
/// </summary>
/// <param name="Given">The step as a request would give it.</param>
/// <param name="Location">Null for a break.</param>
/// <param name="Windows">When its work may start. There is at least one.</param>
/// <param name="Load">What is on board after it.</param>
internal sealed record ScaledStep(VroomStep Given, VroomLocation? Location, Window[] Windows, double[] Load)
{
    public const int PerSecond = 100;

    /// <summary>The leg that leads to it or, for a break, the one that it splits.</summary>
    public ScaledLeg Leg { get; init; }

    public long Setup { get; init; }

    public long Service { get; init; }

    public VroomOrder? Order { get; init; }

    public VroomTask? Task { get; init; }

    public VroomBreak? Break { get; init; }

    public bool IsBreak => Break is not null;

    public long Work => Setup + Service;

    /// <summary>The limits that the request puts on its start. Unlike windows, these cannot be violated.</summary>
    public Window Bounds => Scale(Given.Bounds);

    public static long Scale(double seconds) => (long)seconds * PerSecond;

    public static Window Scale(Window window) => new(window.From * PerSecond, window.To * PerSecond);

    /// <summary>Cuts a scaled time to whole seconds.</summary>
    public static long ToSeconds(double time) => (long)time / PerSecond;
}

/// <summary>A leg with its time in hundredths of a second. <paramref name="Cost"/> is from a cost matrix.</summary>
internal readonly record struct ScaledLeg(long Time, double Metres, double Cost);

/// <summary>A vehicle's steps, and the scaled time at which the work of each starts.</summary>
internal sealed record ScheduledRoute(VroomVehicle Vehicle, ScaledStep[] Steps, long[] Starts);
