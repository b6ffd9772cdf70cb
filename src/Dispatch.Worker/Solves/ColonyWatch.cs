using System.Diagnostics;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Engine;
using Dispatch.Formats;
using Dispatch.Live;
using Dispatch.Solving;

namespace Dispatch.Worker;

/// <summary>
/// Stands between a running search and the servers. The search only leaves and picks up values in memory, and so never waits for a server.
/// A few times a second they are stored and sent, and word from outside is fetched: a stop, and the other colonies' best.
/// </summary>
internal sealed class ColonyWatch(
    SolveStore store,
    SolveDesk desk,
    SolveTicket ticket,
    RequestedSolve solve,
    ColonyState? earlier,
    CancellationToken leaving
) : IDisposable
{
    /// <summary>A large result is checked and stored less often, so that it takes little from the search and a fleet's writes never queue behind it.</summary>
    private const double StoredBytesInASecond = 1e6;
    private const double SearchToStoring = 10;
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(200);
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(leaving);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private ColonyState state = earlier ?? new ColonyState();
    private double storedCost = double.NaN;
    private double nextStoring;

    // Shared with the search's threads.
    private SolveProgress? latest;
    private byte[]? offer;
    private byte[][] visitors = [];

    public CancellationToken Stop => stop.Token;

    public void OnProgress(SolveProgress progress) => Volatile.Write(ref latest, progress);

    public IEnumerable<byte[]> Exchange(byte[]? own)
    {
        if (own is not null)
            Volatile.Write(ref offer, own);
        return Interlocked.Exchange(ref visitors, []);
    }

    public async Task BeginAsync()
    {
        await store.SaveAsync(ticket, state);
        await TellAsync();
    }

    /// <summary>The search outlasts an outage: what could not be stored or sent is overtaken by a later beat.</summary>
    public async Task<Result> FollowAsync(Task<Result> search)
    {
        while (await Task.WhenAny(search, Task.Delay(Beat, CancellationToken.None)) != search)
        {
            try
            {
                await BeatAsync();
            }
            catch (Exception error)
            {
                if (TicketRunner.IsPassing(error))
                    continue;
                await stop.CancelAsync();
                await search;
                throw;
            }
        }
        return await search;
    }

    public async Task HandInAsync(Result result, bool isFinished)
    {
        await SaveBestAsync(result);
        await store.SaveAsync(
            ticket,
            state with
            {
                Seconds = result.Seconds ?? 0,
                Iterations = result.Iterations ?? 0,
                IsFinished = isFinished,
            }
        );
    }

    public void Dispose() => stop.Dispose();

    private async Task BeatAsync()
    {
        if (await store.StopReasonAsync(ticket.Run) is not null)
        {
            await stop.CancelAsync();
            return;
        }
        if (Interlocked.Exchange(ref offer, null) is { } own)
            await store.OfferAsync(ticket, own);
        if (ticket.Run.Colonies > 1)
            Volatile.Write(ref visitors, await store.OffersAsync(ticket));
        if (Interlocked.Exchange(ref latest, null) is not { } progress)
            return;

        state = state with { Seconds = Math.Round(progress.Seconds, 3), Iterations = progress.Iterations };
        if (progress.Cost != storedCost && clock.Elapsed.TotalSeconds is var began && began >= nextStoring)
        {
            var bytes = await SaveBestAsync(progress.Best());
            var rest = Math.Max(bytes / StoredBytesInASecond, SearchToStoring * (clock.Elapsed.TotalSeconds - began));
            // The first time also pays for compiling and setting up, which says nothing of the next.
            nextStoring = double.IsNaN(storedCost) ? began : began + rest;
            storedCost = progress.Cost;
        }
        await store.SaveAsync(ticket, state);
        await TellAsync();
    }

    /// <summary>Gives the bytes stored. After a take-over, the result that the dead worker left stays until this search has matched it.</summary>
    private async Task<int> SaveBestAsync(Result result)
    {
        var rank = Rank.Of(result, solve);
        if (earlier?.Best?.CompareTo(rank) < 0)
            return 0;
        CostPoint[] convergence =
        [
            .. result
                .Convergence.Where(point => double.IsFinite(point.Cost))
                .Select(point => new CostPoint(point.Seconds, point.Cost)),
        ];
        var best = StoredFormat.Write(
            new WrittenResult(
                JsonElement.Parse(Json.ToBytes(result)),
                solve.TextOf(result),
                solve.Problem.Notes is [] ? null : solve.Problem.Notes,
                convergence
            )
        );
        await store.SaveBestAsync(ticket, best);
        state = state with { Best = rank };
        return best.Length;
    }

    /// <summary>The first of the colonies that are under way speaks for them all, for as long as it keeps up.</summary>
    private async Task TellAsync()
    {
        if (!ticket.Run.WantsProgress)
            return;
        var colonies = await store.StatesAsync(ticket.Run);
        if (!colonies.Take(ticket.Colony).Any(colony => colony?.Seconds > state.Seconds - 1))
            await desk.TellAsync(ticket.Run, ColonyState.Summary(ticket.Run, colonies), leaving);
    }
}
