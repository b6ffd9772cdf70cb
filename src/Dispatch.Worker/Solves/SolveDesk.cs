using Dispatch.Contracts;
using Dispatch.Engine;
using Dispatch.Formats;
using Dispatch.Solving;

namespace Dispatch.Worker;

/// <summary>Takes requests, and reports on, stops and answers solves. It keeps nothing in memory, so any worker's desk serves any solve.</summary>
internal sealed class SolveDesk(SolveStore store, ISolvePost post, SolveLimits limits, WorkerOptions worker)
    : IDisposable
{
    /// <summary>Reading a large instance takes a core, which fleets may need.</summary>
    private readonly SemaphoreSlim reading = new(1);

    /// <summary>Checks a request, stores it and queues its colonies. Throws <see cref="InputException"/>, or <see cref="RequestFailedException"/> if the queue is full.</summary>
    public async Task<AcceptedSolve> AcceptAsync(SolveRequest request, ReplyAddress? replyTo, CancellationToken cancel)
    {
        if (request.Time > limits.MostSeconds)
            throw new InputException(
                "time",
                $"{request.Time} is above the worker's limit of {limits.MostSeconds} seconds (--max-solve-seconds)"
            );
        var problem = await ReadAsync(request, cancel);
        if (
            problem switch
            {
                TourProblem tour => tour.Cities.Length,
                RoutingProblem routing => routing.Jobs.Length,
                _ => 0,
            }
                is var stops
            && stops > worker.Limits.Cities
        )
            throw new InputException(
                "instance",
                $"has {stops} stops, and the worker's limit is {worker.Limits.Cities} (--max-cities)"
            );
        // With no road server this only refuses a problem that needs one.
        if (worker.Osrm is null)
            RealRoads.Measure(problem, server: null);
        var key = Guid.CreateVersion7().ToString("N");
        var run = new AcceptedSolve(key, request.Id ?? key, request.Workers ?? 1, request.Progress == true, replyTo);
        if (!await store.AddAsync(run, request, limits.MostQueued))
            throw SolveSlots.QueueIsFull(limits.MostQueued);
        try
        {
            await TellAsync(run, new SolveReport(run.Id, SolveStatus.Queued), cancel);
            await post.QueueAsync(run, cancel);
            return run;
        }
        catch
        {
            // The sender hears of the fault and sends again, so this run must not keep its place in the queue.
            await store.CloseAsync(
                run,
                new StoredAnswer(
                    -1,
                    SolveReport.Refusal(run.Id, [new InputError("", "the request could not be queued")])
                )
            );
            throw;
        }
    }

    /// <summary>The latest run with this id.</summary>
    public Task<AcceptedSolve?> FindAsync(string id) => store.FindAsync(id);

    /// <summary>Null once the request has expired.</summary>
    public async Task<StaticProblem?> ProblemAsync(AcceptedSolve run, CancellationToken cancel) =>
        await store.RequestAsync(run) is { } request ? await ReadAsync(request, cancel) : null;

    /// <summary>Null if the run has expired.</summary>
    public async Task<SolveReport?> ReportAsync(AcceptedSolve run)
    {
        var colonies = await store.StatesAsync(run);
        var best = ColonyState.Leader(colonies) is { } leader
            ? await store.BestAsync(new SolveTicket(run, leader))
            : null;
        var isOpen = await store.IsOpenAsync(run);
        // Read last: closing a run clears all the above.
        if (await store.AnswerAsync(run) is { } answer)
            return answer.Report;
        return isOpen
            ? ColonyState.Summary(run, colonies) with
            {
                Best = best?.Result,
                Convergence = best?.Convergence ?? [],
            }
            : null;
    }

    /// <summary>Null if the run has expired.</summary>
    public async Task<SolveReport?> WaitForAnswerAsync(AcceptedSolve run, CancellationToken cancel)
    {
        for (var pause = 5; ; pause = Math.Min(pause + 5, 50))
        {
            var isOpen = await store.IsOpenAsync(run);
            if (await store.AnswerAsync(run) is var answer && (answer is not null || !isOpen))
                return answer?.Report;
            await Task.Delay(pause, cancel);
        }
    }

    /// <summary>A solve that has not started is answered here. One that has is answered by its colonies.</summary>
    public async Task CancelAsync(AcceptedSolve run, CancellationToken cancel)
    {
        await store.StopAsync(run, SolveStatus.Cancelled);
        if (await store.DequeueAsync(run))
            await ConcludeAsync(new SolveTicket(run, 0), [], cancel);
    }

    /// <summary>Answers with the best that any colony has stored or, with none, with <paramref name="errors"/>.</summary>
    public async Task ConcludeAsync(SolveTicket ticket, InputError[] errors, CancellationToken cancel)
    {
        var run = ticket.Run;
        var isCancelled = await store.StopReasonAsync(ticket.Run) == SolveStatus.Cancelled;
        var colonies = await store.StatesAsync(run);
        var best = ColonyState.Leader(colonies) is { } leader
            ? await store.BestAsync(new SolveTicket(run, leader))
            : null;
        var report = best is not null
            ? ColonyState.Summary(run, colonies) with
            {
                Status = SolveStatus.Completed,
                Result = best.Result,
                Text = best.Text,
                Notes = best.Notes,
                Convergence = best.Convergence,
            }
            : SolveReport.Refusal(
                run.Id,
                errors.Length > 0
                    ? errors
                    :
                    [
                        new InputError(
                            "",
                            $"the solve {(isCancelled ? "was cancelled" : "ended")} before it had a solution"
                        ),
                    ]
            );
        await SendAsync(
            ticket,
            await store.CloseAsync(
                run,
                new StoredAnswer(ticket.Colony, isCancelled ? report with { Status = SolveStatus.Cancelled } : report)
            ),
            cancel
        );
    }

    /// <summary>Only the colony that closed a run sends its answer; if its worker dies first, its ticket comes back.</summary>
    public async Task SendAsync(SolveTicket ticket, StoredAnswer answer, CancellationToken cancel)
    {
        if (
            ticket.Run.ReplyTo is not { } replyTo
            || answer.Sender != ticket.Colony
            || await store.IsSentAsync(ticket.Run)
        )
            return;
        await post.ReplyAsync(replyTo, answer.Report, cancel);
        await store.MarkSentAsync(ticket.Run);
    }

    /// <summary>Sends progress, if the request asked for it.</summary>
    public Task TellAsync(AcceptedSolve run, SolveReport progress, CancellationToken cancel) =>
        run is { WantsProgress: true, ReplyTo: { } replyTo }
            ? post.ReplyAsync(replyTo, progress, cancel)
            : Task.CompletedTask;

    public void Dispose() => reading.Dispose();

    private async Task<StaticProblem> ReadAsync(SolveRequest request, CancellationToken cancel)
    {
        await reading.WaitAsync(cancel);
        try
        {
            return RequestedSolve.Read(request).Problem;
        }
        finally
        {
            reading.Release();
        }
    }
}
