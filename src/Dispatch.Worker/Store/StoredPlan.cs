using System.Numerics;
using Dispatch.Contracts.Plans;

namespace Dispatch.Worker.Store;

/// <summary>Consecutive entries of one of a plan's lists, and the pieces that hold them.</summary>
internal sealed record Page<T>(T[] Entries, long[] Pieces);

/// <summary>
/// Which pieces hold which parts of the stored plan, so that the next plan writes only the pages that differ. A route
/// has a page to itself.
/// </summary>
internal sealed record StoredPlan(
    long[] Frame,
    Page<PlannedRoute>[] Routes,
    Page<Unassigned>[] Unassigned,
    Page<Alert>[] Alerts
)
{
    private const int UsualEntriesOnPage = 16;
    private const int MostEntriesOnPage = 64;

    /// <summary>No plan, or one in format 1, which has no pieces.</summary>
    public static StoredPlan None { get; } = new([], [], [], []);

    public PlanIndex Index() =>
        new(Frame, PiecesOf(Routes), PiecesOf(Unassigned)) { Alerts = Alerts.Length > 0 ? PiecesOf(Alerts) : null };

    public static (Plan Plan, StoredPlan Stored) Read(PlanIndex index, PieceReader pieces)
    {
        var stored = new StoredPlan(
            index.Frame,
            ReadPages<PlannedRoute>(index.Routes, pieces),
            ReadPages<Unassigned>(index.Unassigned, pieces),
            ReadPages<Alert>(index.Alerts ?? [], pieces)
        );
        var frame = pieces.Read<Plan>(index.Frame);
        var plan = frame with
        {
            Routes = frame.Routes is null ? null : [.. stored.Routes.SelectMany(page => page.Entries)],
            Unassigned = [.. stored.Unassigned.SelectMany(page => page.Entries)],
            Alerts = [.. stored.Alerts.SelectMany(page => page.Entries)],
        };
        return (plan, stored);
    }

    /// <summary>Writes the pages of <paramref name="plan"/> that this one lacks, and shares the others.</summary>
    public StoredPlan ReplaceWith(Plan plan, PieceWriter pieces)
    {
        var frame = plan with { Routes = plan.Routes is null ? null : [], Unassigned = [], Alerts = [] };
        var unassigned = Paginate(plan.Unassigned, entry => entry.Order);
        var alerts = Paginate(plan.Alerts, alert => alert.Order ?? alert.Vehicle!);
        return new StoredPlan(
            pieces.Write(frame),
            Replace(Routes, (plan.Routes ?? []).Chunk(1), RouteKey.Of, SameAsWritten.Routes, pieces),
            Replace(Unassigned, unassigned, entry => entry.Order, SameAsWritten.Unassigned, pieces),
            Replace(Alerts, alerts, AlertKey.Of, SameAsWritten.Alerts, pieces)
        );
    }

    private static long[][] PiecesOf<T>(Page<T>[] pages) => Array.ConvertAll(pages, page => page.Pieces);

    private static Page<T>[] ReadPages<T>(long[][] pages, PieceReader pieces) =>
        Array.ConvertAll(pages, page => new Page<T>(pieces.Read<T[]>(page), page));

    private static Page<T>[] Replace<T, TKey>(
        Page<T>[] stored,
        IEnumerable<T[]> wanted,
        Func<T, TKey> keyOf,
        Func<T, T, bool> areSame,
        PieceWriter pieces
    )
        where TKey : notnull
    {
        Dictionary<TKey, Page<T>> byFirstEntry = new(stored.Length);
        foreach (var page in stored)
            byFirstEntry[keyOf(page.Entries[0])] = page;

        List<Page<T>> pages = new(stored.Length);
        foreach (var entries in wanted)
        {
            var known = byFirstEntry.GetValueOrDefault(keyOf(entries[0]));
            var isStored = known is not null && SameAsWritten.Lists(known.Entries, entries, areSame);
            pages.Add(new Page<T>(entries, isStored ? known!.Pieces : pieces.Write(entries)));
        }
        return [.. pages];
    }

    /// <summary>Ids decide where pages end, so an entry that comes or goes does not shift those behind it.</summary>
    private static IEnumerable<T[]> Paginate<T>(T[] entries, Func<T, string> idOf)
    {
        var start = 0;
        for (var end = 1; end <= entries.Length; end++)
        {
            if (end == entries.Length || end - start == MostEntriesOnPage || EndsPage(idOf(entries[end - 1])))
            {
                yield return entries[start..end];
                start = end;
            }
        }
    }

    /// <summary>By a checksum, which unlike a hash code is the same in every worker.</summary>
    private static bool EndsPage(string id)
    {
        var checksum = 0u;
        foreach (var letter in id)
            checksum = BitOperations.Crc32C(checksum, (ushort)letter);
        return checksum % UsualEntriesOnPage == 0;
    }
}
