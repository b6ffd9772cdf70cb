using Dispatch.Colony;

namespace Dispatch.Routing.Model;

/// <summary>
/// The routes whose stops or figures may have changed, for each reader that must catch up with them. An ant's edits are
/// not noted until its round ends. A route may have been freed since.
/// </summary>
internal sealed class RouteChanges
{
    /// <summary>Since the planner's caller last took the changed routes.</summary>
    public SlotSet Unreported { get; } = new();

    /// <summary>Since a round last began.</summary>
    public SlotSet Unsaved { get; } = new();

    /// <summary>Since the <see cref="RouteCensus"/> last counted.</summary>
    public SlotSet Uncounted { get; } = new();

    public void Note(int route)
    {
        Unreported.Add(route);
        Unsaved.Add(route);
        Uncounted.Add(route);
    }
}
