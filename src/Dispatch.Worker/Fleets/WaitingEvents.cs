using System.Diagnostics.CodeAnalysis;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Store;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Fleets;

/// <summary>
/// The events that wait for one fleet, in order: those in its stored backlog, and then those in hand, whose deliveries
/// are not acknowledged. All the fleets of a queue share its prefetch, so deliveries that are asked to give way are
/// moved to the backlog and acknowledged, whatever the fleet's loop is doing.
/// </summary>
/// <remarks>
/// No event is stored ahead of an earlier one that is not, or a kill would change their order. So a move takes even
/// the batch that is being applied, and the write of that step then removes it again. The two writes take turns.
/// </remarks>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore that lends no wait handle holds nothing.")]
internal sealed partial class WaitingEvents(string fleet, ILease lease, FleetServices services, CancellationToken stop)
{
    /// <summary>A batch of events in hand is bounded by the prefetch.</summary>
    private const int LargestBatchFromBacklog = 2000;

    private readonly FleetBacklog backlog = new(fleet, lease, services, stop);
    private readonly Queue<WaitingEvent> inHand = [];

    /// <summary>Held to use the backlog, and to take anything from <see cref="inHand"/>.</summary>
    private readonly SemaphoreSlim turn = new(1);

    /// <summary>The deliveries that the last step stored. They may still wait for it to be published.</summary>
    private ApplyEvents[] lastSettled = [];

    /// <summary>The events in hand that are no fixes.</summary>
    private int others;
    private bool isLookDue;
    private bool isMoveDue;
    private bool wasFull;

    /// <summary>False only if it is known that none waits.</summary>
    public bool MayHaveAny => inHand.Count > 0 || backlog.IsOpen || Volatile.Read(ref isLookDue);

    public bool HasOnlyFixes => Volatile.Read(ref others) == 0 && !backlog.IsOpen && !Volatile.Read(ref isLookDue);

    public bool HasSeveralDeliveries =>
        FirstInHand(int.MaxValue) is [var first, .., var last] && first.Delivery != last.Delivery;

    public long InBacklog => backlog.Count;

    public long Count => backlog.Count + inHand.Count;

    public void Add(ApplyEvents delivery)
    {
        var events = delivery.Events;
        var origin = new EventOrigin(Guid.NewGuid(), events.Length, delivery.SentAt, delivery.Trace, delivery.Receipt);
        delivery.OnGiveWay = MoveSoon;
        lock (inHand)
        {
            others += events.Count(IsNoFix);
            foreach (var (index, incoming) in events.Index())
                inHand.Enqueue(new WaitingEvent(new BacklogEntry(incoming, origin, index), delivery));
        }
    }

    /// <summary>A delivery with no events has come. The last worker may have left a backlog.</summary>
    public void NoteDelivery() => Volatile.Write(ref isLookDue, true);

    /// <summary>
    /// The first events, up to <paramref name="most"/>. The store is asked every time, since a queue can leave a
    /// worker and come back under the same lease.
    /// </summary>
    public async Task<Batch> NextBatchAsync(int most)
    {
        using var held = await TakeTurnAsync();

        // Only what came before the look may follow it.
        var delivered = FirstInHand(most);
        var withDelivery = Interlocked.Exchange(ref isLookDue, false) || delivered.Length > 0;
        try
        {
            var stored = await backlog.ReadAsync(Math.Min(most, LargestBatchFromBacklog), withDelivery);
            return UpToRemoval(
                stored.Count > 0 ? [.. stored.Select(entry => new WaitingEvent(entry, null))] : delivered
            );
        }
        catch when (withDelivery)
        {
            NoteDelivery();
            throw;
        }
    }

    /// <summary>All that are in hand, whatever the backlog holds.</summary>
    public Batch BatchInHand() => new(FirstInHand(int.MaxValue));

    /// <summary>Keeps the batch where it is, in hand or in the backlog, for the write that settles it.</summary>
    public async Task<Turn> TakeTurnAsync()
    {
        await turn.WaitAsync(stop);
        return new Turn(turn);
    }

    /// <summary>The write that was made under this turn has stored the batch's step. Ends the turn.</summary>
    public void Settle(Batch batch, EventOutcome[] outcomes, Turn held)
    {
        batch.Outcomes = outcomes;
        var stored = batch.Events.Count(waiting => waiting.Position is not null);
        backlog.NoteRemoved(stored, batch.BacklogThrough);
        lastSettled = TakeFromHand(batch.Events.Length - stored);
        held.Dispose();

        // Deliveries that were asked to give way when the backlog was full may now have room.
        if (FirstInHand(1) is [{ Delivery.IsAskedToGiveWay: true }])
            MoveSoon();
    }

    /// <summary>Settles a batch that no step has applied, such as a parked one.</summary>
    public async Task DiscardAsync(Batch batch, EventOutcome[] outcomes)
    {
        using var held = await TakeTurnAsync();
        if (batch.BacklogThrough is { } position)
            await backlog.RemoveThroughAsync(position);
        Settle(batch, outcomes, held);
    }

    /// <summary>Stores the events in hand, as far as the backlog has room, and acknowledges their deliveries.</summary>
    public async Task MoveToBacklogAsync()
    {
        using var held = await TakeTurnAsync();
        Volatile.Write(ref isMoveDue, false);

        // What their step has to publish is in the outbox.
        Array.ForEach(lastSettled, delivery => delivery.CompleteAsStored());

        ArraySegment<WaitingEvent> rest = FirstInHand(int.MaxValue);
        while (rest.Count > 0 && HasRoom())
        {
            var positions = await backlog.AppendAsync(rest.Select(waiting => waiting.Entry));
            foreach (var (waiting, position) in rest.Zip(positions))
                waiting.Position = position;

            Array.ForEach(TakeFromHand(positions.Length), delivery => delivery.CompleteAsStored());
            rest = rest[positions.Length..];
        }
    }

    private static bool IsNoFix(IncomingEvent incoming) => incoming.Event is not VehicleLocated;

    /// <summary>A removal ends its batch, so that the store sees the fleet gone and forgets its history.</summary>
    private static Batch UpToRemoval(WaitingEvent[] events)
    {
        var removal = Array.FindIndex(events, waiting => waiting.Entry.Incoming.Event is FleetRemoved);
        return new Batch(removal < 0 ? events : events[..(removal + 1)]);
    }

    private WaitingEvent[] FirstInHand(int most)
    {
        lock (inHand)
            return [.. inHand.Take(most)];
    }

    /// <summary>Returns the deliveries that have no event left.</summary>
    private ApplyEvents[] TakeFromHand(int count)
    {
        lock (inHand)
        {
            var taken = Enumerable.Range(0, count).Select(_ => inHand.Dequeue()).ToList();
            others -= taken.Count(waiting => IsNoFix(waiting.Entry.Incoming));
            return [.. taken.Where(waiting => waiting.EndsMessage).Select(waiting => waiting.Delivery!)];
        }
    }

    /// <summary>Says so when a backlog fills, but not again before it has been worked off.</summary>
    private bool HasRoom()
    {
        if (backlog.IsFull && !wasFull)
            LogFull(services.Log, fleet, backlog.Count);
        wasFull = backlog.IsFull || (wasFull && backlog.Count > 0);
        return !backlog.IsFull;
    }

    private void MoveSoon()
    {
        if (!Interlocked.Exchange(ref isMoveDue, true))
            _ = Task.Run(TryMoveAsync, CancellationToken.None);
    }

    /// <summary>After a fault the events are still in hand, and the fleet's loop deals with them.</summary>
    private async Task TryMoveAsync()
    {
        try
        {
            await MoveToBacklogAsync();
        }
        catch (Exception fault)
        {
            if (!stop.IsCancellationRequested && !lease.Lost.IsCancellationRequested)
                LogNotStored(services.Log, fleet, fault.Message);
        }
    }

    [LoggerMessage(200, LogLevel.Error, "Fleet {Fleet} could not store its backlog: {Cause}")]
    private static partial void LogNotStored(ILogger log, string fleet, string cause);

    [LoggerMessage(
        201,
        LogLevel.Error,
        "Fleet {Fleet} has a backlog of {Events} events, which is the worker's limit (--max-backlog); "
            + "further ones wait in its queue, and can hold up the other fleets there"
    )]
    private static partial void LogFull(ILogger log, string fleet, long events);

    /// <summary>The right to use the backlog. Only the first disposal gives it up.</summary>
    internal sealed class Turn(SemaphoreSlim turn) : IDisposable
    {
        private bool isOver;

        public void Dispose()
        {
            if (!Interlocked.Exchange(ref isOver, true))
                turn.Release();
        }
    }
}
