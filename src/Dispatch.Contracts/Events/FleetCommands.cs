using Dispatch.Contracts.Description;

namespace Dispatch.Contracts.Events;

/// <summary>The fleet publishes an empty plan, and forgets all but its version and its event ids.</summary>
internal sealed partial record FleetRemoved : FleetEvent;

/// <summary>Asks the fleet to search for a better plan.</summary>
/// <param name="Seconds">For how long. The default is 1.</param>
/// <param name="Whole">A fleet that publishes changes answers with its whole plan.</param>
internal sealed partial record PlanRequested([Range(0, 3600)] double Seconds = 1, bool? Whole = null) : FleetEvent;
