using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Live;
using StackExchange.Redis;

namespace Dispatch.Worker;

/// <summary>An accepted request. <paramref name="Key"/> is ours and unique, whereas clients may use an <paramref name="Id"/> again.</summary>
internal sealed record AcceptedSolve(string Key, string Id, int Colonies, bool WantsProgress, ReplyAddress? ReplyTo)
{
    public IEnumerable<SolveTicket> Tickets() =>
        Enumerable.Range(0, Colonies).Select(colony => new SolveTicket(this, colony));
}

/// <summary>One colony of a run: a message on the work queue.</summary>
internal sealed record SolveTicket(AcceptedSolve Run, int Colony);

internal sealed record WrittenResult(JsonElement Result, string? Text, string[]? Notes, CostPoint[] Convergence);

/// <summary><paramref name="Sender"/> is the colony whose ticket stays on the queue until the answer is out.</summary>
internal sealed record StoredAnswer(int Sender, SolveReport Report);

/// <summary>Solves in Redis, so that any worker can report on one, stop it or take it over. Every key expires.</summary>
internal sealed class SolveStore(IConnectionMultiplexer redis)
{
    private const int MostAnswersKept = 1000;
    private const int LargeRequestBytes = 256 << 10;
    private static readonly TimeSpan OpenLife = TimeSpan.FromDays(2);
    private static readonly TimeSpan AnswerLife = TimeSpan.FromHours(1);
    private static readonly TimeSpan LargeRequestLife = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan WarmLife = TimeSpan.FromDays(7);
    private const string Queued = "dispatch:solves:queued";
    private const string Open = "dispatch:solves:open";
    private const string Answered = "dispatch:solves:answered";
    private static readonly string[] ColonyParts = ["state", "best", "offer", "starts"];
    private static readonly string[] KeptParts = ["answer", "request", "sent"];

    private IDatabase Database => redis.GetDatabase();

    /// <summary>False if <paramref name="mostQueued"/> solves are already waiting.</summary>
    public async Task<bool> AddAsync(AcceptedSolve run, SolveRequest request, int mostQueued)
    {
        var now = Times.ToSeconds(DateTimeOffset.UtcNow);
        // A solve whose tickets were purged from the broker must not hold its place for ever.
        await Task.WhenAll(
            ((string[])[Queued, Open]).Select(list =>
                Database.SortedSetRemoveRangeByScoreAsync(list, 0, now - OpenLife.TotalSeconds)
            )
        );
        await Database.SortedSetAddAsync(Queued, run.Key, now);
        if (await Database.SortedSetRankAsync(Queued, run.Key) >= mostQueued)
        {
            await Database.SortedSetRemoveAsync(Queued, run.Key);
            return false;
        }
        await Task.WhenAll(
            Database.StringSetAsync(Key(run, "request"), StoredFormat.Write(request), OpenLife),
            Database.SortedSetAddAsync(Open, StoredFormat.Write(run), now),
            Database.StringSetAsync(IdKey(run.Id), StoredFormat.Write(run), OpenLife)
        );
        return true;
    }

    /// <summary>The latest run with this id.</summary>
    public async Task<AcceptedSolve?> FindAsync(string id) =>
        Read<AcceptedSolve>(await Database.StringGetAsync(IdKey(id)));

    public async Task<AcceptedSolve[]> OpenRunsAsync(DateTimeOffset before) =>
        [
            .. (await Database.SortedSetRangeByScoreAsync(Open, 0, Times.ToSeconds(before))).Select(run =>
                Read<AcceptedSolve>(run)!
            ),
        ];

    public async Task<bool> IsOpenAsync(AcceptedSolve run) =>
        await Database.SortedSetScoreAsync(Open, StoredFormat.Write(run)) is not null;

    /// <summary>True for the one caller that finds the run still waiting.</summary>
    public Task<bool> DequeueAsync(AcceptedSolve run) => Database.SortedSetRemoveAsync(Queued, run.Key);

    public async Task<SolveRequest?> RequestAsync(AcceptedSolve run) =>
        Read<SolveRequest>(await Database.StringGetAsync(Key(run, "request")));

    /// <summary>Tells the run's colonies to hand in what they have. The first reason stands.</summary>
    public Task StopAsync(AcceptedSolve run, SolveStatus reason) =>
        Database.StringSetAsync(Key(run, "stop"), StoredFormat.Write(reason), OpenLife, When.NotExists);

    public async Task<SolveStatus?> StopReasonAsync(AcceptedSolve run) =>
        (byte[]?)await Database.StringGetAsync(Key(run, "stop")) is { } reason
            ? StoredFormat.Read<SolveStatus>(reason)
            : null;

    /// <summary>Counts the starts of a ticket that did not end in an orderly way, this one included.</summary>
    public async Task<long> CountStartAsync(SolveTicket ticket, int change)
    {
        var starts = await Database.StringIncrementAsync(Key(ticket, "starts"), change);
        await Database.KeyExpireAsync(Key(ticket, "starts"), OpenLife);
        return starts;
    }

    /// <summary>Comes before the state that names its rank.</summary>
    public Task SaveBestAsync(SolveTicket ticket, byte[] best) =>
        Database.StringSetAsync(Key(ticket, "best"), best, OpenLife);

    public Task SaveAsync(SolveTicket ticket, ColonyState state) =>
        Database.StringSetAsync(Key(ticket, "state"), StoredFormat.Write(state), OpenLife);

    /// <summary>By colony; null for one that has not started.</summary>
    public async Task<ColonyState?[]> StatesAsync(AcceptedSolve run) =>
        [.. (await Database.StringGetAsync(KeysOfAll(run, "state"))).Select(Read<ColonyState>)];

    public async Task<WrittenResult?> BestAsync(SolveTicket ticket) =>
        Read<WrittenResult>(await Database.StringGetAsync(Key(ticket, "best")));

    public Task OfferAsync(SolveTicket ticket, byte[] offer) =>
        Database.StringSetAsync(Key(ticket, "offer"), offer, OpenLife);

    /// <summary>What the run's other colonies last offered.</summary>
    public async Task<byte[][]> OffersAsync(SolveTicket ticket) =>
        [
            .. (await Database.StringGetAsync(KeysOfAll(ticket.Run, "offer")))
                .Where((offer, colony) => !offer.IsNull && colony != ticket.Colony)
                .Select(offer => (byte[])offer!),
        ];

    public async Task<StoredAnswer?> AnswerAsync(AcceptedSolve run) =>
        Read<StoredAnswer>(await Database.StringGetAsync(Key(run, "answer")));

    /// <summary>The first answer stands, and is returned. Safe to repeat.</summary>
    public async Task<StoredAnswer> CloseAsync(AcceptedSolve run, StoredAnswer answer)
    {
        var isFirst = await Database.StringSetAsync(
            Key(run, "answer"),
            StoredFormat.Write(answer),
            AnswerLife,
            When.NotExists
        );
        // The request stays for those who draw the answer.
        var isLarge = await Database.StringLengthAsync(Key(run, "request")) > LargeRequestBytes;
        await Task.WhenAll(
            Database.KeyDeleteAsync([.. ColonyParts.SelectMany(part => KeysOfAll(run, part))]),
            Database.KeyExpireAsync(Key(run, "request"), isLarge ? LargeRequestLife : AnswerLife),
            Database.StringSetAsync(Key(run, "stop"), StoredFormat.Write(SolveStatus.Completed), AnswerLife),
            Database.SortedSetRemoveAsync(Queued, run.Key),
            Database.SortedSetRemoveAsync(Open, StoredFormat.Write(run))
        );
        if (await FindAsync(run.Id) == run)
            await Database.KeyExpireAsync(IdKey(run.Id), AnswerLife);
        if (!isFirst)
            return await AnswerAsync(run) ?? answer;
        if (
            await Database.ListRightPushAsync(Answered, run.Key) > MostAnswersKept
            && (string?)await Database.ListLeftPopAsync(Answered) is { } oldest
        )
            await Database.KeyDeleteAsync([.. KeptParts.Select(part => Key(run with { Key = oldest }, part))]);
        return answer;
    }

    public Task<bool> IsSentAsync(AcceptedSolve run) => Database.KeyExistsAsync(Key(run, "sent"));

    public Task MarkSentAsync(AcceptedSolve run) => Database.StringSetAsync(Key(run, "sent"), 1, AnswerLife);

    /// <summary>The bytes start with their own format number, and are only a cache.</summary>
    public async Task<byte[]?> WarmAsync(string warmKey) => await Database.StringGetAsync(WarmKey(warmKey));

    public Task KeepWarmAsync(string warmKey, byte[] warm) => Database.StringSetAsync(WarmKey(warmKey), warm, WarmLife);

    private static RedisKey Key(AcceptedSolve run, string part) => $"dispatch:solve:{{{run.Key}}}:{part}";

    private static RedisKey Key(SolveTicket ticket, string part) => Key(ticket.Run, $"{part}:{ticket.Colony}");

    private static RedisKey[] KeysOfAll(AcceptedSolve run, string part) =>
        [.. run.Tickets().Select(ticket => Key(ticket, part))];

    private static RedisKey IdKey(string id) => $"dispatch:solve-id:{id}";

    private static RedisKey WarmKey(string name) => $"dispatch:warm:{name}";

    private static T? Read<T>(RedisValue value)
        where T : class => value.IsNull ? null : StoredFormat.Read<T>(value!);
}
