using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Engine;
using Dispatch.Formats.Problems;
using Dispatch.Routing.TravelTimes;
using Dispatch.Solving;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Failures;

namespace Dispatch.Worker.Solves;

/// <summary>
/// Accepts requests, and reports on, cancels and answers solves. It keeps nothing in memory, so any worker can do that
/// for any solve.
/// </summary>
internal sealed class SolveCoordinator(
    SolveStore store,
    ISolveTransport transport,
    SolveLimits limits,
    WorkerOptions worker,
    RoadSources roads
) : IDisposable
{
    // Looks for an answer start close together, so that a short solve is not kept waiting.
    private static readonly TimeSpan PollStep = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan LongestPollPause = TimeSpan.FromMilliseconds(50);

    /// <summary>Reading a large instance takes a core, which fleets may need, so only one is read at a time.</summary>
    private readonly SemaphoreSlim reading = new(1);

    /// <summary>
    /// Checks a request, stores it and queues its colonies. Throws <see cref="InputException"/>, or
    /// <see cref="RequestFailedException"/> if the queue is full.
    /// </summary>
    public async Task<AcceptedSolve> AcceptAsync(SolveRequest request, ReplyAddress? replyTo, CancellationToken cancel)
    {
        await ValidateAsync(request, cancel);

        var key = Guid.CreateVersion7().ToString("N");
        var run = new AcceptedSolve(key, request.Id ?? key, request.Workers ?? 1, request.Progress == true, replyTo);
        if (!await store.TryAddAsync(run, request, limits.MostQueued))
            throw SolveSlots.QueueIsFull(limits.MostQueued);

        try
        {
            await SendProgressAsync(run, new SolveReport(run.Id, SolveStatus.Queued), cancel);
            await transport.QueueAsync(run, cancel);
            return run;
        }
        catch
        {
            // The sender hears of the fault and sends again, so this run must not keep its place in the queue.
            var refusal = SolveReport.Refusal(run.Id, [new InputError("", "the request could not be queued")]);
            await store.CloseAsync(run, new StoredAnswer(StoredAnswer.NoSender, refusal));
            throw;
        }
    }

    /// <summary>Reads a request as <see cref="AcceptAsync"/> would, and starts nothing.</summary>
    public async Task<InstanceReading> InspectAsync(SolveRequest request, CancellationToken cancel)
    {
        string?[] kinds = [roads.Map is null ? null : "roads", roads.Server is null ? null : "osrm"];
        var found = await InTurnAsync(() => InstanceReading.Of(request), cancel);
        return found with { Roads = [.. kinds.OfType<string>()] };
    }

    /// <summary>The latest run with this id.</summary>
    public Task<AcceptedSolve?> FindAsync(string id) => store.FindAsync(id);

    /// <summary>Null once the request has expired.</summary>
    public async Task<StaticProblem?> ProblemAsync(AcceptedSolve run, CancellationToken cancel) =>
        await store.RequestAsync(run) is { } request ? await ReadAsync(request, cancel) : null;

    /// <summary>The run's answer, or else its progress with the best so far. Null if the run has expired.</summary>
    public async Task<SolveReport?> ReportAsync(AcceptedSolve run)
    {
        var colonies = await store.StatesAsync(run);
        var best = await BestOfAsync(run, colonies);
        var isOpen = await store.IsOpenAsync(run);

        // Read last: closing a run clears all the above.
        if (await store.AnswerAsync(run) is { } answer)
            return answer.Report;
        if (!isOpen)
            return null;
        return ColonyState.Summary(run, colonies) with { Best = best?.Result, Convergence = best?.Convergence ?? [] };
    }

    /// <summary>Null if the run has expired.</summary>
    public async Task<SolveReport?> WaitForAnswerAsync(AcceptedSolve run, CancellationToken cancel)
    {
        var pause = TimeSpan.Zero;
        while (true)
        {
            // In this order, since a run gets its answer before it is closed.
            var isOpen = await store.IsOpenAsync(run);
            var answer = await store.AnswerAsync(run);
            if (answer is not null || !isOpen)
                return answer?.Report;

            if (pause < LongestPollPause)
                pause += PollStep;
            await Task.Delay(pause, worker.Clock, cancel);
        }
    }

    /// <summary>A solve that has not started is answered here. One that has is answered by its colonies.</summary>
    public async Task CancelAsync(AcceptedSolve run, CancellationToken cancel)
    {
        await store.StopAsync(run, SolveStatus.Cancelled);
        if (await store.TryDequeueAsync(run))
            await ConcludeAsync(new SolveTicket(run, Colony: 0), errors: [], cancel);
    }

    /// <summary>Answers with the best that any colony stored or, with none, with <paramref name="errors"/>.</summary>
    public async Task ConcludeAsync(SolveTicket ticket, InputError[] errors, CancellationToken cancel)
    {
        var run = ticket.Run;
        var isCancelled = await store.StopReasonAsync(run) == SolveStatus.Cancelled;
        var colonies = await store.StatesAsync(run);
        var best = await BestOfAsync(run, colonies);

        var report = best is null ? Failure(run, errors, isCancelled) : Completion(run, colonies, best);
        if (isCancelled)
            report = report with { Status = SolveStatus.Cancelled };

        var answer = await store.CloseAsync(run, new StoredAnswer(ticket.Colony, report));
        await SendAnswerAsync(ticket, answer, cancel);
    }

    /// <summary>
    /// Only the colony that closed a run sends its answer. If its worker dies first, its ticket comes back.
    /// </summary>
    public async Task SendAnswerAsync(SolveTicket ticket, StoredAnswer answer, CancellationToken cancel)
    {
        var run = ticket.Run;
        if (run.ReplyTo is null || answer.Sender != ticket.Colony || await store.IsSentAsync(run))
            return;

        await transport.ReplyAsync(run.ReplyTo, answer.Report, cancel);
        await store.MarkSentAsync(run);
    }

    /// <summary>Does nothing unless the request asked for progress.</summary>
    public Task SendProgressAsync(AcceptedSolve run, SolveReport progress, CancellationToken cancel) =>
        run is { WantsProgress: true, ReplyTo: { } replyTo }
            ? transport.ReplyAsync(replyTo, progress, cancel)
            : Task.CompletedTask;

    public void Dispose() => reading.Dispose();

    private static SolveReport Completion(AcceptedSolve run, ColonyState?[] colonies, WrittenResult best) =>
        ColonyState.Summary(run, colonies) with
        {
            Status = SolveStatus.Completed,
            Result = best.Result,
            Text = best.Text,
            Notes = best.Notes,
            Convergence = best.Convergence,
        };

    private static SolveReport Failure(AcceptedSolve run, InputError[] errors, bool isCancelled)
    {
        if (errors.Length > 0)
            return SolveReport.Refusal(run.Id, errors);

        var ending = isCancelled ? "was cancelled" : "ended";
        return SolveReport.Refusal(run.Id, [new InputError("", $"the solve {ending} before it had a solution")]);
    }

    private static int StopsOf(StaticProblem problem) =>
        problem switch
        {
            TourProblem tour => tour.Cities.Length,
            RoutingProblem routing => routing.Jobs.Length,
            _ => 0,
        };

    private async Task ValidateAsync(SolveRequest request, CancellationToken cancel)
    {
        if (request.Time > limits.MostSeconds)
        {
            throw new InputException(
                "time",
                $"{request.Time} is above the worker's limit of {limits.MostSeconds} seconds (--max-solve-seconds)"
            );
        }

        var problem = await ReadAsync(request, cancel);
        var stops = StopsOf(problem);
        if (stops > worker.Limits.Cities)
        {
            throw new InputException(
                "instance",
                $"has {stops} stops, and the worker's limit is {worker.Limits.Cities} (--max-cities)"
            );
        }

        if (request.Legs is null)
            RealRoads.EnsureSourceOf(problem, RequestedSolve.SourcesNamedBy(problem, roads));
    }

    private async Task<WrittenResult?> BestOfAsync(AcceptedSolve run, ColonyState?[] colonies) =>
        ColonyState.Leader(colonies) is { } leader ? await store.BestAsync(new SolveTicket(run, leader)) : null;

    private Task<StaticProblem> ReadAsync(SolveRequest request, CancellationToken cancel) =>
        InTurnAsync(() => RequestedSolve.Read(request).Problem, cancel);

    private async Task<T> InTurnAsync<T>(Func<T> read, CancellationToken cancel)
    {
        await reading.WaitAsync(cancel);
        try
        {
            return read();
        }
        finally
        {
            reading.Release();
        }
    }
}
