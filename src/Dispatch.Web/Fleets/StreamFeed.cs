using Dispatch.Worker.Messaging;

namespace Dispatch.Web.Fleets;

/// <summary>
/// Turns what a fleet publishes into what one client is sent: plans in the form that it wants, with versions that only
/// rise, and no change whose base it lacks.
/// </summary>
/// <param name="wantsChanges">After its first plan, the client gets changes.</param>
/// <param name="readPlanAfter">Gives the stored plan, if it can be had and is later than a version.</param>
internal sealed class StreamFeed(bool wantsChanges, Func<long, Task<OutgoingMessage?>> readPlanAfter)
{
    /// <summary>Of the plans that wait for a client, only the newest few are worth putting into another form.</summary>
    private const int MostConversions = 4;

    private StreamedPlan? latest;
    private StreamedPlan? sent;

    /// <summary>If not, a change that the fleet published as edits is sent with whole routes.</summary>
    public bool TakesEdits { get; init; }

    private long LatestVersion => latest?.Version ?? 0;

    /// <summary>What to send for these messages, which may have gaps and repeats among their plans.</summary>
    public async Task<List<OutgoingMessage>> TranslateAsync(IReadOnlyList<OutgoingMessage> published)
    {
        List<OutgoingMessage> due = [];
        var plansLeft = published.Count(message => message.IsPlan);
        foreach (var message in published)
        {
            if (!message.IsPlan)
            {
                due.Add(message);
                continue;
            }

            await AdvanceAsync(message);
            if (TakeLatest(mayConvert: plansLeft <= MostConversions) is { } plan)
                due.Add(plan);
            plansLeft--;
        }
        return due;
    }

    /// <summary>What to send for a plan that was stored and never arrived, as when this worker had no broker.</summary>
    public async Task<List<OutgoingMessage>> CatchUpAsync() =>
        await readPlanAfter(LatestVersion) is { } stored ? await TranslateAsync([stored]) : [];

    private async Task AdvanceAsync(OutgoingMessage message)
    {
        if (message.Version <= LatestVersion)
            return;

        // A plan is stored before it is published, so the store can bridge any gap.
        if (StreamedPlan.Of(message, latest) is { } next)
            latest = next;
        else if (await readPlanAfter(LatestVersion) is { } stored)
            latest = StreamedPlan.Of(stored, previous: null);
    }

    private OutgoingMessage? TakeLatest(bool mayConvert)
    {
        if (latest is null || latest == sent)
            return null;

        var known = wantsChanges ? sent : null;
        if (!mayConvert && !latest.WasPublishedSince(known, TakesEdits))
            return null;

        sent = latest;
        return latest.Since(known, TakesEdits);
    }
}
