using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Live;

namespace Dispatch.Worker;

/// <summary>A fleet that this worker has claimed, with its search and its timer. After any fault the whole of it is dropped.</summary>
internal sealed class HeldFleet
{
    private const int ReplansKept = 120;
    private readonly Queue<ReplanTime> replans = [];
    private readonly FleetServices services;

    public HeldFleet(DurableFleet durable, FleetServices services, CancellationToken stop)
    {
        Durable = durable;
        this.services = services;
        Search = new FleetSearch(durable, services, stop);
        WakeAt = Fleet.NextWake(WallClock);
    }

    public static double WallClock => Times.ToSeconds(DateTimeOffset.UtcNow);

    public DurableFleet Durable { get; }

    public FleetSearch Search { get; }

    public Fleet Fleet => Durable.Fleet;

    /// <summary>When the fleet has something to do unasked.</summary>
    public double? WakeAt { get; private set; }

    public async Task<EventOutcome[]> ApplyAsync(IncomingEvent[] batch, string? trace)
    {
        var began = Stopwatch.GetTimestamp();
        using var underWay = services.Batches.Enter();
        BatchResult result;
        using (services.Repairs.Enter())
            result = Fleet.Apply(batch, WallClock);
        services.Metrics.Replanned(Stopwatch.GetElapsedTime(began));
        await Search.SaveAsync(result, trace);
        WakeAt = Fleet.NextWake(WallClock);
        if (result.Log?.Accepted > 0)
            replans.Enqueue(new ReplanTime(Fleet.Version, Stopwatch.GetElapsedTime(began).TotalMilliseconds));
        if (replans.Count > ReplansKept)
            replans.Dequeue();
        return result.Outcomes;
    }

    public async Task SearchAsync(Task arrival, Func<bool> hasWork)
    {
        var version = Fleet.Version;
        var now = WallClock;
        await Search.StepAsync(arrival, hasWork);
        // A new plan may have legs whose road shapes are still to come.
        if (Fleet.Version != version)
            WakeAt = Fleet.NextWake(now);
    }

    public async Task CatchUpAsync()
    {
        var now = WallClock;
        if (Fleet.CatchUp(now) is { } moved)
            await Search.SaveAsync(moved);
        WakeAt = Fleet.NextWake(now);
    }

    public async Task<Reply> AnswerAsync(Question question, byte[] argument)
    {
        if (question.NeedsPlanner)
        {
            await Search.CutShortAsync();
            await CatchUpAsync();
        }
        try
        {
            return Reply.Of(
                question.Answer(
                    new Inquiry(
                        Fleet.Facts.Exists ? Fleet : throw RequestFailedException.NoFleet(Fleet.Name),
                        replans,
                        argument
                    )
                )
            );
        }
        catch (Exception refusal) when (refusal is InputException or RequestFailedException)
        {
            return Reply.Refusing(refusal);
        }
    }
}
