using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Engine;
using Dispatch.Routing;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>Runs one colony of a solve to its answer. It starts from whatever the store holds, so running a ticket again is always safe.</summary>
internal sealed partial class TicketRunner(SolveStore store, SolveDesk desk, IRoadServer? roads, ILogger log)
{
    /// <summary>A solve that has taken this many workers down with it is not tried again.</summary>
    private const int MostCrashes = 3;

    /// <summary>How long the first colony to finish waits for the others. One that stays silent has died, and its last stored best counts.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    /// <summary>Faults of the servers, which waiting may cure, and no fault of the request.</summary>
    public static bool IsPassing(Exception error) =>
        error
            is OperationCanceledException
                or TimeoutException
                or MassTransit.MassTransitException
                or RabbitMQ.Client.Exceptions.RabbitMQClientException
        || RedisConnection.IsOutage(error);

    /// <summary>What the sender hears of a fault.</summary>
    public InputError[] Explain(Exception error)
    {
        if (error is InputException bad)
            return [.. bad.Errors];
        if (error is RoadServerException)
            return [new InputError("instance.travel", error.Message)];
        LogFault(log, error);
        return [new InputError("", "the worker failed on this request, and has logged why")];
    }

    /// <summary>Throws if a server is out of reach or <paramref name="leaving"/> is set, and the ticket must then be run again.</summary>
    public async Task RunAsync(SolveTicket ticket, SolveSlots.Slot slot, CancellationToken leaving)
    {
        var run = ticket.Run;
        await store.DequeueAsync(run);
        var request = await store.RequestAsync(run);
        if (await store.AnswerAsync(run) is { } answer)
        {
            await desk.SendAsync(ticket, answer, leaving);
            return;
        }
        InputError[] errors = request is null
            ? [new InputError("", "the store has lost the request; send it again")]
            : [];
        if (request is not null && await store.StopReasonAsync(run) is null)
            errors = await SearchOnceAsync(ticket, request, slot, leaving);

        await store.StopAsync(run, SolveStatus.Completed);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Grace && await IsAnotherSearchingAsync(ticket); )
            await Task.Delay(25, leaving);
        await desk.ConcludeAsync(ticket, errors, leaving);
    }

    private async Task<bool> IsAnotherSearchingAsync(SolveTicket ticket) =>
        ticket.Run.Colonies > 1
        && (await store.StatesAsync(ticket.Run))
            .Where((_, colony) => colony != ticket.Colony)
            .Any(colony => colony is { IsFinished: false });

    private async Task<InputError[]> SearchOnceAsync(
        SolveTicket ticket,
        SolveRequest request,
        SolveSlots.Slot slot,
        CancellationToken leaving
    )
    {
        if (await store.CountStartAsync(ticket, 1) > MostCrashes)
            return
            [
                new InputError("", $"{MostCrashes} workers died while they ran this solve, so it is not tried again"),
            ];
        try
        {
            await SearchAsync(ticket, request, slot, leaving);
            return [];
        }
        catch (Exception error) when (!IsPassing(error))
        {
            return Explain(error);
        }
        catch
        {
            await ((Task)store.CountStartAsync(ticket, -1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    private async Task SearchAsync(
        SolveTicket ticket,
        SolveRequest request,
        SolveSlots.Slot slot,
        CancellationToken leaving
    )
    {
        var clock = Stopwatch.StartNew();
        var colonies = await store.StatesAsync(ticket.Run);
        // A colony that starts late, or takes over, has only the time that the solve has left.
        var spent = request.Iterations is null ? colonies.Max(colony => colony?.Seconds ?? 0) : 0;
        var solve = RequestedSolve.Read(request, roads);
        using var watch = new ColonyWatch(store, desk, ticket, solve, colonies[ticket.Colony], leaving);
        byte[]? left = null;
        var options = solve.Options with
        {
            Seed = solve.Options.Seed + ticket.Colony,
            OnProgress = watch.OnProgress,
            Exchange = ticket.Run.Colonies > 1 ? watch.Exchange : null,
            Warm = request.WarmKey is null ? null : await store.WarmAsync(request.WarmKey),
            OnWarm = request.WarmKey is null ? null : warm => left = warm,
        };
        await watch.BeginAsync();
        var search = slot.RunAsync(
            options,
            request.Threads,
            given => solve.Run(given, roads, () => spent + clock.Elapsed.TotalSeconds),
            watch.Stop
        );
        var result = await watch.FollowAsync(search);

        // Kept before the answer goes out, since the next request may follow it at once.
        var rank = Rank.Of(result, solve);
        if (
            left is not null
            && !(await store.StatesAsync(ticket.Run)).Any(colony =>
                colony is { IsFinished: true, Best: { } best } && best.CompareTo(rank) < 0
            )
        )
            await store.KeepWarmAsync(request.WarmKey!, left);
        await watch.HandInAsync(result, isFinished: !leaving.IsCancellationRequested);
        leaving.ThrowIfCancellationRequested();
    }

    [LoggerMessage(63, LogLevel.Error, "A solve failed")]
    private static partial void LogFault(ILogger log, Exception error);
}
