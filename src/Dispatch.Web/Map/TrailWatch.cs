using System.Runtime.CompilerServices;
using Dispatch.Live;
using Dispatch.Routing;

namespace Dispatch.Web;

/// <summary>
/// A fleet's trails, for the page. The colony relearns faster than a page asks, so while someone watches,
/// the trails are copied straight after a change, and that copy is shown for a moment. It runs on the fleet's own loop.
/// </summary>
internal sealed class TrailWatch
{
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Interest = TimeSpan.FromSeconds(5);
    private static readonly ConditionalWeakTable<Fleet, TrailWatch> Watches = [];
    private DateTimeOffset asked;
    private DateTimeOffset copied;
    private StopTrails[]? copy;

    private TrailWatch(Fleet fleet, TimeProvider clock) =>
        fleet.OnRepaired = () =>
        {
            if (clock.GetUtcNow() - asked > Interest)
                copy = null;
            else if (CopyAt(clock.GetUtcNow()) is null)
            {
                copy = fleet.Trails();
                copied = clock.GetUtcNow();
            }
        };

    public static StopTrails[] TrailsOf(Fleet fleet, TimeProvider clock)
    {
        var watch = Watches.GetValue(fleet, watched => new TrailWatch(watched, clock));
        watch.asked = clock.GetUtcNow();
        return watch.CopyAt(watch.asked) ?? fleet.Trails();
    }

    private StopTrails[]? CopyAt(DateTimeOffset now) => (now - copied).Duration() < Moment ? copy : null;
}
