using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Solves;
using Dispatch.Engine;
using Dispatch.Formats.Results;
using Dispatch.Live.Storage;
using Dispatch.Solving.Configuration;
using Dispatch.Worker.Clocks;

namespace Dispatch.Worker.Solves;

/// <summary>
/// Stands between a running search and the servers. The search only leaves and picks up values in memory, and so
/// never waits for a server. A few times a second this stores and sends them, and fetches word from outside: a stop,
/// and the other colonies' best. <paramref name="previous"/> is what a worker that ran this ticket before left.
/// </summary>
internal sealed class ColonyMonitor(
    SolveStore store,
    SolveCoordinator coordinator,
    SolveTicket ticket,
    RequestedSolve solve,
    ColonyState? previous,
    TimeProvider clock,
    CancellationToken handBack
) : IDisposable
{
    // A large result is checked and stored less often, so that a fleet's writes never queue behind it and it takes
    // little from the search.
    private const double StoredBytesInASecond = 1e6;
    private const double SearchToStoringRatio = 10;

    /// <summary>A colony that has searched this much less than another no longer reports for the run.</summary>
    private const double LaggingSeconds = 1;

    private static readonly TimeSpan BetweenSyncs = TimeSpan.FromMilliseconds(200);

    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(handBack);
    private readonly long began = clock.GetTimestamp();
    private ColonyState state = previous ?? new ColonyState();
    private double storedCost = double.NaN;
    private double nextStoringSeconds;

    // Shared with the search's threads.
    private SolveProgress? latestProgress;
    private byte[]? ownOffer;
    private byte[][] otherOffers = [];

    /// <summary>Tells the search to end with its best so far.</summary>
    public CancellationToken Stop => stop.Token;

    private double ElapsedSeconds => clock.GetElapsedTime(began).TotalSeconds;

    /// <summary>Called by the search.</summary>
    public void OnProgress(SolveProgress progress) => Volatile.Write(ref latestProgress, progress);

    /// <summary>Called by the search, to offer a solution and take those that other colonies have offered.</summary>
    public IEnumerable<byte[]> Exchange(byte[]? offer)
    {
        if (offer is not null)
            Volatile.Write(ref ownOffer, offer);
        return Interlocked.Exchange(ref otherOffers, []);
    }

    /// <summary>Stores the colony's state, and sends the run's progress if that falls to this colony.</summary>
    public async Task ReportAsync()
    {
        await store.SaveStateAsync(ticket, state);
        if (!ticket.Run.WantsProgress)
            return;

        // The first of the colonies that are under way reports for them all, for as long as it keeps up.
        var colonies = await store.StatesAsync(ticket.Run);
        var earlierColonies = colonies.Take(ticket.Colony);
        if (!earlierColonies.Any(colony => colony?.Seconds > state.Seconds - LaggingSeconds))
            await coordinator.SendProgressAsync(ticket.Run, ColonyState.Summary(ticket.Run, colonies), handBack);
    }

    /// <summary>Keeps the search and the store in step until the search ends.</summary>
    public async Task<Result> FollowAsync(Task<Result> search)
    {
        while (!await search.EndsWithinAsync(BetweenSyncs, clock))
        {
            try
            {
                await SyncAsync();
            }
            catch (Exception error) when (SolveFaults.IsTransient(error))
            {
                // The search outlasts an outage: what could not be stored or sent is overtaken by a later sync.
            }
            catch
            {
                await stop.CancelAsync();
                await search;
                throw;
            }
        }
        return await search;
    }

    /// <summary>Stores the search's last result. One that is not finished is for another worker to take over.</summary>
    public async Task SaveResultAsync(Result result, bool isFinished)
    {
        await SaveBestAsync(result);
        var last = new ColonyState(result.Seconds ?? 0, result.Iterations ?? 0, state.Best, isFinished);
        await store.SaveStateAsync(ticket, last);
    }

    public void Dispose() => stop.Dispose();

    private async Task SyncAsync()
    {
        if (await store.StopReasonAsync(ticket.Run) is not null)
        {
            await stop.CancelAsync();
            return;
        }

        await ExchangeOffersAsync();
        if (Interlocked.Exchange(ref latestProgress, null) is not { } progress)
            return;

        state = state with { Seconds = Math.Round(progress.Seconds, 3), Iterations = progress.Iterations };
        await SaveBestIfDueAsync(progress);
        await ReportAsync();
    }

    private async Task ExchangeOffersAsync()
    {
        if (Interlocked.Exchange(ref ownOffer, null) is { } offer)
            await store.SaveOfferAsync(ticket, offer);
        if (ticket.Run.Colonies > 1)
            Volatile.Write(ref otherOffers, await store.OtherOffersAsync(ticket));
    }

    private async Task SaveBestIfDueAsync(SolveProgress progress)
    {
        var start = ElapsedSeconds;
        if (progress.Cost == storedCost || start < nextStoringSeconds)
            return;

        var bytes = await SaveBestAsync(progress.Best());
        var pause = Math.Max(bytes / StoredBytesInASecond, SearchToStoringRatio * (ElapsedSeconds - start));

        // The first time also pays for compiling and setting up, which says nothing of the next.
        var isFirst = double.IsNaN(storedCost);
        nextStoringSeconds = isFirst ? start : start + pause;
        storedCost = progress.Cost;
    }

    /// <summary>
    /// Returns the number of bytes stored. After a take-over, the result that the dead worker left stays until this
    /// search has matched it.
    /// </summary>
    private async Task<int> SaveBestAsync(Result result)
    {
        var rank = ResultRank.Of(result, solve);
        if (previous?.Best?.IsBetterThan(rank) == true)
            return 0;

        var finitePoints = result.Convergence.Where(point => double.IsFinite(point.Cost));
        var written = new WrittenResult(
            JsonElement.Parse(Json.ToBytes(result)),
            solve.TextOf(result),
            solve.Problem.Notes is [] ? null : solve.Problem.Notes,
            [.. finitePoints.Select(point => new CostPoint(point.Seconds, point.Cost))]
        );
        var stored = StoredFormat.Write(written);
        await store.SaveBestAsync(ticket, stored);

        state = state with { Best = rank };
        return stored.Length;
    }
}
