using System.Runtime.CompilerServices;
using Dispatch.Live;
using Dispatch.Routing.Planning;

namespace Dispatch.Web.Map;

/// <summary>
/// A fleet's trails, for the page. The colony relearns faster than a page asks, so while someone watches, the trails
/// are copied straight after a change, and that snapshot is shown for a moment. It runs on the fleet's own loop.
/// </summary>
internal sealed class TrailWatch
{
    private static readonly TimeSpan SnapshotLife = TimeSpan.FromSeconds(1);

    /// <summary>Nobody is watching once this long has passed with no request.</summary>
    private static readonly TimeSpan WatchTimeout = TimeSpan.FromSeconds(5);

    private static readonly ConditionalWeakTable<Fleet, TrailWatch> Watches = [];

    private DateTimeOffset askedAt;
    private DateTimeOffset snapshotAt;
    private StopTrails[]? snapshot;

    private TrailWatch(Fleet fleet, TimeProvider clock) => fleet.OnRepaired = () => AfterRepair(fleet, clock);

    public static StopTrails[] TrailsOf(Fleet fleet, TimeProvider clock)
    {
        var watch = Watches.GetValue(fleet, watched => new TrailWatch(watched, clock));
        watch.askedAt = clock.GetUtcNow();
        return watch.FreshSnapshot(watch.askedAt) ?? fleet.Trails();
    }

    private void AfterRepair(Fleet fleet, TimeProvider clock)
    {
        var now = clock.GetUtcNow();
        if (now - askedAt > WatchTimeout)
        {
            snapshot = null;
        }
        else if (FreshSnapshot(now) is null)
        {
            snapshot = fleet.Trails();
            snapshotAt = clock.GetUtcNow();
        }
    }

    private StopTrails[]? FreshSnapshot(DateTimeOffset now) =>
        (now - snapshotAt).Duration() < SnapshotLife ? snapshot : null;
}
