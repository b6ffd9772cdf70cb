using System.Diagnostics;
using System.Threading.Channels;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Live;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>
/// Runs one fleet. A single loop owns it: whatever events are waiting become one batch, questions are answered between
/// batches, and any time left goes to the search, in slices that give way to the next arrival at once.
/// </summary>
internal sealed partial class FleetHost : IAsyncDisposable
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(20);
    private readonly Channel<Work> inbox = Channel.CreateUnbounded<Work>();
    private readonly CancellationTokenSource stop = new();
    private readonly SearchPacer pacer = new();
    private readonly string name;
    private readonly FleetServices services;
    private readonly Task loop;
    private DurableFleet? durable;
    private bool maySearch = true, wantsSearch;

    public FleetHost(string name, FleetServices services)
    {
        (this.name, this.services) = (name, services);
        loop = Task.Run(RunAsync);
    }

    public Queue<ReplanTime> Replans { get; } = [];

    private static double WallClock => Times.ToSeconds(DateTimeOffset.UtcNow);

    /// <summary>Takes its place in the fleet's order at once, and completes when the events are stored and their plan is published.</summary>
    public Task<EventOutcome[]> ApplyAsync(List<IncomingEvent> events)
    {
        var delivery = new Delivery(events, new(TaskCreationOptions.RunContinuationsAsynchronously));
        return inbox.Writer.TryWrite(delivery) ? delivery.Outcomes.Task : Task.FromCanceled<EventOutcome[]>(new CancellationToken(true));
    }

    /// <summary>With <paramref name="needsPlanner"/>, the search's round is concluded and the plan brought up to the present first.</summary>
    public async Task<T> AskAsync<T>(Func<Fleet, T> question, bool needsPlanner, CancellationToken cancel)
    {
        var answer = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        await inbox.Writer.WriteAsync(new Asked(needsPlanner, fleet => answer.SetResult(question(fleet)), error => answer.TrySetException(error)), cancel);
        return await answer.Task.WaitAsync(cancel);
    }

    /// <summary>Stores the best plan and the trails, and searches no more. Events are still applied.</summary>
    public Task StopSearchingAsync()
    {
        maySearch = false;
        return AskAsync(_ => true, needsPlanner: true, CancellationToken.None).ContinueWith(_ => { }, TaskScheduler.Default);
    }

    public async ValueTask DisposeAsync()
    {
        inbox.Writer.TryComplete();
        await stop.CancelAsync();
        await loop;
        stop.Dispose();
    }

    private async Task RunAsync()
    {
        try
        {
            await GuardAsync(async () => wantsSearch = (await CurrentAsync()).IsSearching);
            while (!stop.IsCancellationRequested)
            {
                if (inbox.Reader.TryPeek(out var work)) await (work is Asked ? AnswerAsync() : ApplyWaitingAsync());
                else if (wantsSearch && maySearch) await GuardAsync(SearchAsync);
                else await inbox.Reader.WaitToReadAsync(stop.Token);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // What is still in the inbox was never acknowledged, so the broker keeps it.
        }
    }

    /// <summary>After a fault the copy in memory may be half changed, so it is dropped and the stored one is taken up again.</summary>
    private async Task<Exception?> GuardAsync(Func<Task> step)
    {
        try
        {
            await step();
            return null;
        }
        catch (Exception error) when (!stop.IsCancellationRequested && error is not OperationCanceledException)
        {
            LogFault(services.Log, error, name);
            Discard();
            return error;
        }
    }

    private void Discard()
    {
        (durable, wantsSearch) = (null, false);
        pacer.Restart(0);
    }

    private async Task<DurableFleet> CurrentAsync() => durable ??= await DurableFleet.LoadAsync(name, services, stop.Token);

    private async Task ApplyWaitingAsync()
    {
        List<Delivery> deliveries = [];
        while (inbox.Reader.TryPeek(out var work) && work is Delivery delivery && inbox.Reader.TryRead(out _)) deliveries.Add(delivery);
        var outcomes = await ApplyOrSplitAsync([.. deliveries.SelectMany(delivery => delivery.Events)]);
        var first = 0;
        foreach (var delivery in deliveries) delivery.Outcomes.SetResult(outcomes[first..(first += delivery.Events.Count)]);
    }

    /// <summary>If a batch makes the fleet throw, halves it until the event at fault is alone, and rejects only that.</summary>
    private async Task<EventOutcome[]> ApplyOrSplitAsync(IncomingEvent[] batch)
    {
        // A fleet that cannot be opened is no fault of its events, which must wait and not be lost.
        while (await GuardAsync(CurrentAsync) is not null) await Task.Delay(TimeSpan.FromSeconds(30), stop.Token);
        EventOutcome[] outcomes = [];
        if (await GuardAsync(async () => outcomes = await ApplyBatchAsync(batch)) is null) return outcomes;
        if (batch.Length > 1) return [.. await ApplyOrSplitAsync(batch[..(batch.Length / 2)]), .. await ApplyOrSplitAsync(batch[(batch.Length / 2)..])];
        var rejected = new EventRejected(name, batch[0].Id, RejectionCode.Internal, [new InputError("", "the worker failed on this event, and has logged why")]);
        await GuardAsync(() => services.Outbox.PublishAsync([Outgoing.Of(rejected)]));
        return [new EventOutcome(name, rejected.Id, Outcome.Rejected, rejected.Code, rejected.Errors)];
    }

    private async Task<EventOutcome[]> ApplyBatchAsync(IncomingEvent[] batch)
    {
        while (true)
        {
            var current = await CurrentAsync();
            var (began, prepared) = (Stopwatch.GetTimestamp(), batch);
            foreach (var step in services.BeforeBatch) prepared = await step(current.Fleet, prepared, stop.Token);
            var result = current.Fleet.Apply(prepared, WallClock);
            var searching = current.Fleet.Size > 0 && (wantsSearch || result.Log?.Accepted > 0);
            if (await current.SaveAsync(result.Log, result.Messages, searching))
            {
                foreach (var outcome in result.Outcomes.Where(outcome => outcome.Errors is not null)) LogRejected(services.Log, name, Names.Quote(outcome.Id ?? ""), outcome.Errors![0]);
                Replans.Enqueue(new ReplanTime(current.Fleet.Version, Stopwatch.GetElapsedTime(began).TotalMilliseconds));
                if (Replans.Count > 120) Replans.Dequeue();
                wantsSearch = searching;
                pacer.Restart(result.RequestedSeconds);
                return result.Outcomes;
            }
            Discard();
        }
    }

    private async Task AnswerAsync()
    {
        var question = (Asked)await inbox.Reader.ReadAsync();
        var fault = await GuardAsync(async () =>
        {
            if (durable is not null && maySearch && !wantsSearch && !await durable.IsCurrentAsync()) Discard();
            if (question.NeedsPlanner && pacer.Current is not null) await ConcludeAsync(await CurrentAsync(), cutShort: true);
            if (question.NeedsPlanner && await CurrentAsync() is var current && current.Fleet.CatchUp(WallClock) is { } moved && !await current.SaveAsync(moved.Log, moved.Messages, wantsSearch)) Discard();
            var fleet = (await CurrentAsync()).Fleet;
            try
            {
                question.Answer(fleet);
            }
            catch (Exception bad) when (bad is InputException or HttpProblem)
            {
                question.Fail(bad);
            }
        });
        if (fault is not null) question.Fail(fault);
    }

    private async Task SearchAsync()
    {
        var current = await CurrentAsync();
        if (pacer.Next(current.Fleet) is not { } budget)
        {
            wantsSearch = false;
            if (!await current.SaveAsync(null, [], searching: false)) Discard();
            return;
        }
        if (!await services.Cores.WaitAsync(Slice, stop.Token)) return;
        try
        {
            RunSlice(current.Fleet, budget);
        }
        finally
        {
            services.Cores.Release();
        }
        if (budget.IsSpent) await ConcludeAsync(current, cutShort: false);
    }

    private void RunSlice(Fleet fleet, Budget budget)
    {
        var began = Stopwatch.GetTimestamp();
        budget.ShouldPause = () => inbox.Reader.Count > 0 || Stopwatch.GetElapsedTime(began) > Slice;
        fleet.Improve(budget);
    }

    private async Task ConcludeAsync(DurableFleet current, bool cutShort)
    {
        var before = current.Fleet.Plan!;
        var messages = current.Fleet.Conclude();
        if (cutShort) pacer.Restart(0);
        else pacer.Finish(before, current.Fleet.Plan!);
        if (!await current.SaveAsync(null, messages, searching: true, flushTrails: !maySearch)) Discard();
    }

    [LoggerMessage(20, LogLevel.Error, "Fleet {Fleet} failed, and goes back to what it last stored")]
    private static partial void LogFault(ILogger log, Exception error, string fleet);

    [LoggerMessage(21, LogLevel.Warning, "Fleet {Fleet} rejected event {Event}: {Error}")]
    private static partial void LogRejected(ILogger log, string fleet, string @event, InputError error);

    private abstract record Work;

    private sealed record Delivery(List<IncomingEvent> Events, TaskCompletionSource<EventOutcome[]> Outcomes) : Work;

    private sealed record Asked(bool NeedsPlanner, Action<Fleet> Answer, Action<Exception> Fail) : Work;
}
