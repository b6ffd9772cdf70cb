using System.Diagnostics;
using System.Threading.Channels;
using Dispatch.Contracts;

namespace Dispatch.Simulator;

/// <summary>
/// A real worker, reached through <paramref name="send"/> and <paramref name="published"/>. It thinks in real time,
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
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    // The worker remembers ids, so those of an earlier run of this scenario must not come again.
    private readonly string run = Guid.NewGuid().ToString("N")[..12];
    private readonly HashSet<string> scenarioIds = [];
    private readonly Stopwatch wall = new();
    private double? firstTime;
    private long sent;
    private long applied = -1;

    public async Task<EngineAnswer> SubmitAsync(List<IncomingEvent> batch)
    {
        if (applied < 0)
            await TakeUpEventClockAsync(batch[0].Time ?? 0);
        EventOutcome[] outcomes =
        [
            .. batch.Select(incoming =>
                incoming.Id is { } id && !scenarioIds.Add(id) ? new EventOutcome(fleet, id, Outcome.Duplicate)
                : incoming.Event is null
                    ? new EventOutcome(fleet, incoming.Id, Outcome.Rejected, RejectionCode.Malformed, incoming.Errors)
                : new EventOutcome(fleet, $"{run}-{sent++}", Outcome.Accepted)
            ),
        ];
        FleetEvent[] events =
        [
            .. batch
                .Zip(outcomes)
                .Where(pair => pair.Second.Outcome == Outcome.Accepted)
                .Select(pair => OnEventClock(pair.First.Event!) with { Id = pair.Second.Id }),
        ];
        await send(events);

        List<FleetMessage> messages = [];
        for (var expected = applied + events.Length; applied < expected; )
        {
            var message = await NextAsync(messages);
            if (
                message is not EventRejected rejected
                || Array.FindIndex(outcomes, outcome => outcome.Id == rejected.Id) is not (>= 0 and var at)
            )
                continue;
            outcomes[at] = new EventOutcome(fleet, batch[at].Id, Outcome.Rejected, rejected.Code, rejected.Errors);
            expected--;
        }
        return new EngineAnswer(outcomes, messages);
    }

    /// <summary>A fleet on the events' clock learns the time only from an event.</summary>
    public async Task<List<FleetMessage>> BeginWaveAsync(double time) =>
        (await SubmitAsync([IncomingEvent.Of(new PlanRequested(0) { Fleet = fleet, Time = time })])).Messages;

    public List<FleetMessage> Think() => [];

    public async Task<List<FleetMessage>> WaitUntilAsync(double time)
    {
        wall.Start();
        var ahead = (time - (firstTime ??= time)) / speed - wall.Elapsed.TotalSeconds;
        if (ahead > 0.001)
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(ahead, 86_400)), cancel);
        List<FleetMessage> messages = [];
        while (published.TryRead(out var message))
            Note(message, messages);
        return messages;
    }

    private static FleetEvent OnEventClock(FleetEvent change) =>
        change is FleetConfigured settings ? settings with { Clock = ClockKind.Events } : change;

    /// <summary>Its plan also tells how many events the fleet had before this run.</summary>
    private async Task TakeUpEventClockAsync(double time)
    {
        await send([
            new FleetConfigured
            {
                Fleet = fleet,
                Id = $"{run}-clock",
                Time = time,
                Clock = ClockKind.Events,
            },
        ]);
        while (applied < 0)
            await NextAsync([]);
    }

    private async Task<FleetMessage> NextAsync(List<FleetMessage> messages)
    {
        try
        {
            return Note(await published.ReadAsync(cancel).AsTask().WaitAsync(Patience, cancel), messages);
        }
        catch (Exception error) when (error is TimeoutException or ChannelClosedException)
        {
            throw new TimeoutException(
                $"no worker answered for fleet '{fleet}' within {Patience.TotalSeconds} s",
                error
            );
        }
    }

    private FleetMessage Note(FleetMessage message, List<FleetMessage> messages)
    {
        if (message is Plan plan)
            applied = plan.EventsApplied;
        messages.Add(message);
        return message;
    }
}
