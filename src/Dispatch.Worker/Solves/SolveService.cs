using Dispatch.Contracts;
using Dispatch.Live;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>Static solves in a worker: joins the desk, the runner and the routes to the queues, and hands work back when the worker stops.</summary>
internal sealed partial class SolveService : IAsyncDisposable
{
    private const int RequestsAtOnce = 1;
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(5);
    private readonly CancellationTokenSource stopping = new();
    private readonly SolveStore store;
    private readonly ISolvePost post;
    private readonly TicketRunner runner;
    private readonly OsrmClient? roads;
    private readonly Limits messageLimits;
    private readonly ILogger log;

    private SolveService(WorkerParts parts, SolveSlots slots)
    {
        store = new SolveStore(parts.Redis);
        Slots = slots;
        messageLimits = parts.Options.Limits;
        log = parts.Loggers.CreateLogger<SolveService>();
        roads = parts.Options.Osrm is { } osrm
            ? new OsrmClient(osrm, isLive: false, warning => LogRoads(log, warning))
            : null;
        post = parts.Broker is null
            ? new LocalSolvePost(ticket => _ = RunAsync(ticket, CancellationToken.None))
            : new BrokerSolvePost(parts.Bus);
        Desk = new SolveDesk(store, post, slots.Limits, parts.Options);
        runner = new TicketRunner(store, Desk, roads, log);
    }

    /// <summary>Every route that solves must use these.</summary>
    public SolveSlots Slots { get; }

    public SolveDesk Desk { get; }

    /// <summary>Cancelled once the worker is told to stop.</summary>
    public CancellationToken Stopping => stopping.Token;

    public static SolveService AddTo(WorkerParts parts, SolveLimits limits)
    {
        var service = new SolveService(
            parts,
            new SolveSlots(limits, parts.Options.Threads, parts.Cores, parts.IsRepairing)
        );
        parts.OnStopping.Add(() => service.DisposeAsync().AsTask());
        if (parts.Broker is not null)
            service.AddEndpoints(parts);
        else
            service.Resume(DateTimeOffset.UtcNow);
        return service;
    }

    /// <summary>Searches store their best and end. Their tickets stay unacknowledged, for another worker or the next start.</summary>
    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        for (var left = StopPatience; Slots.Running > 0 && left > TimeSpan.Zero; left -= StopPatience / 100)
            await Task.Delay(StopPatience / 100);
        roads?.Dispose();
    }

    private void AddEndpoints(WorkerParts parts)
    {
        parts.Endpoints.Add((BrokerSolvePost.WorkQueue, Work));
        parts.Endpoints.Add((BrokerSolvePost.RequestQueue, Requests));

        void Work(IReceiveEndpointConfigurator queue)
        {
            BrokerSolvePost.Declare(queue, Slots.Count);
            queue.Handler<RawMessage>(delivery =>
                ReadTicket(delivery) is { } ticket ? RunAsync(ticket, delivery.CancellationToken) : Task.CompletedTask
            );
        }

        void Requests(IReceiveEndpointConfigurator queue)
        {
            BrokerSolvePost.Declare(queue, RequestsAtOnce);
            // Where a request client that was given no address publishes.
            ((IRabbitMqReceiveEndpointConfigurator)queue).Bind<Messages.SolveRequested>();
            queue.Handler<RawMessage>(delivery =>
                PersistAsync(cancel => TakeAsync(delivery, cancel), delivery.CancellationToken)
            );
        }
    }

    /// <summary>Queues the solves that an earlier process accepted and did not answer.</summary>
    private void Resume(DateTimeOffset started) =>
        _ = PersistAsync(
            async cancel =>
            {
                foreach (var run in await store.OpenRunsAsync(before: started))
                    await post.QueueAsync(run, cancel);
            },
            CancellationToken.None
        );

    private async Task TakeAsync(ConsumeContext delivery, CancellationToken cancel)
    {
        var (body, replyTo) = ReplyAddress.Open(delivery);
        try
        {
            if (body.Length > messageLimits.MessageBytes)
                throw new InputException("", messageLimits.MessageTooLarge);
            var order = SolveReader.Read(body);
            if (order is SolveRequest request)
                await Desk.AcceptAsync(request, replyTo, cancel);
            else if (await store.FindAsync(((SolveCancellation)order).Id) is { } run)
                await Desk.CancelAsync(run, cancel);
        }
        catch (Exception error) when (!TicketRunner.IsPassing(error))
        {
            var errors = error is RequestFailedException full
                ? [new InputError("", full.Message)]
                : runner.Explain(error);
            LogRefused(log, errors[0]);
            if (replyTo is not null)
                await post.ReplyAsync(replyTo, SolveReport.Refusal(SolveReader.IdOf(body), errors), cancel);
        }
    }

    private SolveTicket? ReadTicket(ConsumeContext delivery)
    {
        try
        {
            return
                StoredFormat.Read<SolveTicket>(delivery.ReceiveContext.Body.GetBytes()) is { Run.Key: not null } ticket
                ? ticket
                : throw new InvalidDataException("It names no run.");
        }
        catch (InvalidDataException error)
        {
            LogStrayTicket(log, error.Message);
            return null;
        }
    }

    private Task RunAsync(SolveTicket ticket, CancellationToken lost) =>
        PersistAsync(
            async cancel =>
            {
                using var slot = await Slots.TakeAsync(cancel);
                await runner.RunAsync(ticket, slot, cancel);
            },
            lost
        );

    /// <summary>Holds a delivery through an outage. It goes back to the broker only when its channel is <paramref name="lost"/> or the worker stops.</summary>
    private async Task PersistAsync(Func<CancellationToken, Task> step, CancellationToken lost)
    {
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(lost, stopping.Token);
        while (true)
        {
            try
            {
                leaving.Token.ThrowIfCancellationRequested();
                await step(leaving.Token);
                return;
            }
            catch (Exception error) when (!leaving.IsCancellationRequested)
            {
                LogRetry(log, Names.Printable(error.Message));
            }
            catch (Exception) when (leaving.IsCancellationRequested)
            {
                // Handed back while this worker still consumes, it would come straight here again.
                await Task.Delay(RetryPause, lost).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                throw new OperationCanceledException(lost);
            }
            await Task.Delay(RetryPause, leaving.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [LoggerMessage(60, LogLevel.Warning, "Refused a solve request: {Error}")]
    private static partial void LogRefused(ILogger log, InputError error);

    [LoggerMessage(61, LogLevel.Warning, "A solve is held, and will be tried again: {Cause}")]
    private static partial void LogRetry(ILogger log, string cause);

    [LoggerMessage(62, LogLevel.Warning, "Dropped a message on the solves' work queue that is no ticket: {Cause}")]
    private static partial void LogStrayTicket(ILogger log, string cause);

    [LoggerMessage(64, LogLevel.Warning, "{Warning}")]
    private static partial void LogRoads(ILogger log, string warning);
}
