using Dispatch.Contracts.Events;
using Dispatch.Live.Facts;

namespace Dispatch.Live;

/// <summary>Moves a fleet's present time, which follows either the wall clock or the times of its events.</summary>
internal sealed class FleetClock(FleetFacts facts, ClockKind? forcedKind)
{
    public bool IsWall => Kind == ClockKind.Wall;

    private ClockKind Kind => forcedKind ?? facts.Settings.Clock ?? ClockKind.Wall;

    /// <summary>
    /// Call before the event is applied. Time never goes back, except when the event changes the kind of clock.
    /// </summary>
    public void AdvanceFor(FleetEvent change, double wallClock)
    {
        var kind = forcedKind ?? (change as FleetConfigured)?.Clock ?? Kind;
        if (kind != Kind)
            facts.Now = 0;

        var reading = kind == ClockKind.Wall ? wallClock : change.Time ?? 0;
        facts.Now = Math.Max(facts.Now, reading);
    }
}
