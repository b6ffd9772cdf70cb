using System.Runtime.CompilerServices;
using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Worker.Messaging;

namespace Dispatch.Web.Fleets;

/// <summary>
/// One version of a fleet's plan, whole or as a change, whichever a stream wants. Streams share it, and the form that
/// the fleet did not publish is made only when one of them asks.
/// </summary>
internal sealed class StreamedPlan
{
    private static readonly ConditionalWeakTable<OutgoingMessage, StreamedPlan> ByMessage = [];

    private readonly Lock gate = new();
    private readonly OutgoingMessage published;

    /// <summary>Null if the fleet published this version whole.</summary>
    private readonly PlanChanged? publishedChange;

    private Plan? plan;
    private OutgoingMessage? whole;

    /// <summary>The last change that was worked out. Streams that keep up all want the same one.</summary>
    private (long Base, OutgoingMessage Message)? madeChange;

    private StreamedPlan(OutgoingMessage published)
    {
        this.published = published;
        plan = published.Source as Plan;
        if (published.IsWholePlan)
            whole = published;
        else
            publishedChange = published.Source as PlanChanged ?? Json.Read<PlanChanged>(published.Json.Span);
    }

    public long Version => published.Version!.Value;

    private Plan Plan
    {
        get
        {
            lock (gate)
                return plan ??= Json.Read<Plan>(published.Json.Span);
        }
    }

    /// <summary>Null for a change that does not apply to <paramref name="previous"/>.</summary>
    public static StreamedPlan? Of(OutgoingMessage message, StreamedPlan? previous)
    {
        var streamed = ByMessage.GetValue(message, published => new StreamedPlan(published));
        return streamed.TryComplete(previous) ? streamed : null;
    }

    /// <summary>Whether <see cref="Since"/> would only pass on what the fleet published.</summary>
    public bool WasPublishedSince(StreamedPlan? known, bool takesEdits) =>
        publishedChange?.Base == known?.Version && (takesEdits || publishedChange?.EditedRoutes is null);

    /// <summary>The change from a plan that the client knows or, if there is none, the whole plan.</summary>
    public OutgoingMessage Since(StreamedPlan? known, bool takesEdits)
    {
        if (WasPublishedSince(known, takesEdits))
            return published;

        lock (gate)
        {
            if (known is null)
                return whole ??= OutgoingMessage.Of(Plan);

            if (madeChange?.Base != known.Version)
                madeChange = (known.Version, OutgoingMessage.Of(PlanChanged.Between(known.Plan, Plan)));
            return madeChange.Value.Message;
        }
    }

    private bool TryComplete(StreamedPlan? previous)
    {
        if (publishedChange is null)
            return true;

        lock (gate)
        {
            if (plan is null && previous?.Version == publishedChange.Base)
                plan = publishedChange.ApplyTo(previous.Plan);
            return plan is not null;
        }
    }
}
