using Dispatch.Contracts.Plans;
using Dispatch.Live.Storage;

namespace Dispatch.Live;

/// <summary>What a batch of events did to a fleet.</summary>
/// <param name="Outcomes">One for each event.</param>
/// <param name="Messages">What to publish, in order.</param>
/// <param name="Log">What to store. Null if the facts are as they were.</param>
/// <param name="RequestedSeconds">The longest search that a <c>plan.requested</c> in the batch asked for.</param>
internal sealed record BatchResult(
    EventOutcome[] Outcomes,
    List<FleetMessage> Messages,
    LogEntry? Log,
    double RequestedSeconds
)
{
    public static BatchResult WithoutEvents(List<FleetMessage> messages, LogEntry? log) => new([], messages, log, 0);
}
