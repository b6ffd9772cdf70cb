using System.Diagnostics;
using System.Threading.Channels;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;

namespace Dispatch.Simulator.Replay;

/// <summary>
/// A real worker, reached through <paramref name="send"/> and <paramref name="published"/>. It searches in real time,
/// while the scenario's clock runs <paramref name="speed"/> times as fast and waits for each batch's plan.
/// </summary>
internal sealed class RemoteEngine(
    string fleet,
    Func<IReadOnlyList<FleetEvent>, Task> send,
    ChannelReader<FleetMessage> published,
    double speed,
    CancellationToken cancel
) : IEngine
{
    private const int RunIdLength = 12;
    private const double ShortestDelaySeconds = 0.001;
    private const double LongestDelaySeconds = 86_400;

    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(60);

    /// <summary>
    /// Begins each event's id. The worker remembers ids, so those of an earlier run of this scenario must not come
    /// again.
    /// </summary>
    private readonly string runId = Guid.NewGuid().ToString("N")[..RunIdLength];
    private readonly HashSet<string> scenarioIds = [];
    private readonly Stopwatch wallClock = new();

    private double? scenarioStart;
    private long eventsSent;

    /// <summary>As the worker's latest plan counts them. Null before its first.</summary>
    private long? eventsApplied;

    /// <summary>The latest version that the replay can put together from the messages that it was given.</summary>
    private long? knownVersion;

    public async Task<EngineAnswer> SubmitAsync(List<IncomingEvent> batch)
    {
        if (eventsApplied is null)
            await SwitchToEventClockAsync(batch[0].Time ?? 0);

        var outcomes = new EventOutcome[batch.Count];
        List<FleetEvent> events = [];
        for (var at = 0; at < batch.Count; at++)
        {
            outcomes[at] = PresumedOutcomeOf(batch[at]);
            if (outcomes[at].Outcome == Outcome.Accepted)
                events.Add(OnEventClock(batch[at].Event!) with { Id = outcomes[at].Id });
        }

        await send(events);
        var messages = await AwaitPlanAsync(batch, outcomes, events.Count);
        return new EngineAnswer(outcomes, await WithWholePlanAsync(messages));
    }

    /// <summary>A fleet on the events' clock learns the time only from an event.</summary>
    public async Task<List<FleetMessage>> BeginWaveAsync(double time)
    {
        var tick = new PlanRequested(0) { Fleet = fleet, Time = time };
        var answer = await SubmitAsync([IncomingEvent.Of(tick)]);
        return answer.Messages;
    }

    public List<FleetMessage> Search() => [];

    public async Task<List<FleetMessage>> WaitUntilAsync(double time)
    {
        wallClock.Start();
        scenarioStart ??= time;
        var secondsAhead = (time - scenarioStart.Value) / speed - wallClock.Elapsed.TotalSeconds;
        if (secondsAhead > ShortestDelaySeconds)
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(secondsAhead, LongestDelaySeconds)), cancel);

        List<FleetMessage> messages = [];
        while (published.TryRead(out var message))
        {
            NoteProgress(message);
            messages.Add(message);
        }
        return await WithWholePlanAsync(messages);
    }

    private static FleetEvent OnEventClock(FleetEvent change) =>
        change is FleetConfigured settings ? settings with { Clock = ClockKind.Events } : change;

    /// <summary>
    /// Repeats and malformed events are settled here. Any other gets a new id, and is accepted unless the worker
    /// objects.
    /// </summary>
    private EventOutcome PresumedOutcomeOf(IncomingEvent incoming)
    {
        if (incoming.Id is { } id && !scenarioIds.Add(id))
            return new EventOutcome(fleet, id, Outcome.Duplicate);
        if (incoming.Event is null)
            return new EventOutcome(fleet, incoming.Id, Outcome.Rejected, RejectionCode.Malformed, incoming.Errors);

        return new EventOutcome(fleet, NextId(), Outcome.Accepted);
    }

    private string NextId()
    {
        var id = $"{runId}-{eventsSent}";
        eventsSent++;
        return id;
    }

    /// <summary>
    /// Reads messages until each event that was sent is in a plan or rejected, and corrects the outcomes of the
    /// rejected.
    /// </summary>
    private async Task<List<FleetMessage>> AwaitPlanAsync(List<IncomingEvent> batch, EventOutcome[] outcomes, int sent)
    {
        List<FleetMessage> messages = [];
        var expected = eventsApplied + sent;
        while (eventsApplied < expected)
        {
            var message = await ReceiveAsync();
            messages.Add(message);
            if (message is not EventRejected rejected)
                continue;

            var at = Array.FindIndex(outcomes, outcome => outcome.Id == rejected.Id);
            if (at < 0)
                continue;
            outcomes[at] = new EventOutcome(fleet, batch[at].Id, Outcome.Rejected, rejected.Code, rejected.Errors);
            expected--;
        }
        return messages;
    }

    /// <summary>The plan that answers this also tells how many events the fleet had before this run.</summary>
    private async Task SwitchToEventClockAsync(double time)
    {
        var settings = new FleetConfigured
        {
            Fleet = fleet,
            Id = $"{runId}-clock",
            Time = time,
            Clock = ClockKind.Events,
        };
        await send([settings]);
        while (eventsApplied is null)
            await ReceiveAsync();
    }

    private async Task<FleetMessage> ReceiveAsync()
    {
        try
        {
            var message = await published.ReadAsync(cancel).AsTask().WaitAsync(AnswerTimeout, cancel);
            NoteProgress(message);
            return message;
        }
        catch (Exception error) when (error is TimeoutException or ChannelClosedException)
        {
            throw new TimeoutException(
                $"no worker answered for fleet '{fleet}' within {AnswerTimeout.TotalSeconds} s",
                error
            );
        }
    }

    /// <summary>
    /// The messages and, if they end on a change whose base the replay lacks, all that follow up to a whole plan.
    /// </summary>
    private async Task<List<FleetMessage>> WithWholePlanAsync(List<FleetMessage> messages)
    {
        var lacksBase = false;
        foreach (var plan in messages.OfType<IPlanMessage>())
        {
            lacksBase = plan is PlanChanged change && change.Base != knownVersion && change.Version != knownVersion;
            if (!lacksBase)
                knownVersion = plan.Version;
        }
        if (!lacksBase)
            return messages;

        var expected = eventsApplied + 1;
        await send([new PlanRequested(0, Whole: true) { Fleet = fleet, Id = NextId() }]);
        while (messages[^1] is not Plan || eventsApplied < expected)
            messages.Add(await ReceiveAsync());
        knownVersion = ((Plan)messages[^1]).Version;
        return messages;
    }

    private void NoteProgress(FleetMessage message)
    {
        if (message is IPlanMessage plan)
            eventsApplied = plan.EventsApplied;
    }
}
