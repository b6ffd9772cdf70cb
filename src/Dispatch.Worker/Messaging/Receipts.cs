using System.Collections.Concurrent;
using Dispatch.Contracts;

namespace Dispatch.Worker;

/// <summary>Carries the outcomes of a message's events back to the HTTP request that sent it.</summary>
internal sealed class Receipts
{
    private readonly ConcurrentDictionary<string, TaskCompletionSource<EventOutcome[]>> waiting = [];

    public (string Receipt, Task<EventOutcome[]> Outcomes) Expect(CancellationToken giveUp)
    {
        var receipt = Guid.NewGuid().ToString("N");
        var outcomes = waiting[receipt] = new TaskCompletionSource<EventOutcome[]>(TaskCreationOptions.RunContinuationsAsynchronously);
        giveUp.Register(() =>
        {
            if (waiting.TryRemove(receipt, out _)) outcomes.SetCanceled(giveUp);
        });
        return (receipt, outcomes.Task);
    }

    public void Deliver(string receipt, EventOutcome[] outcomes)
    {
        if (waiting.TryRemove(receipt, out var request)) request.SetResult(outcomes);
    }
}
