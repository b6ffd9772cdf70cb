using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;

namespace Dispatch.Worker.Store;

/// <summary>Turns what a step did to a fleet's facts and plan into the least that the store must be told.</summary>
internal sealed class CommitBuilder(FleetLayout before, long nextPiece)
{
    private const long SmallestLogToCompact = 512 << 10;

    private readonly PieceWriter pieces = new(nextPiece);
    private readonly List<long> obsolete = [];
    private byte[]? log;
    private byte[]? snapshot;
    private byte[]? planIndex;

    /// <summary>What the store will hold once the commit is written.</summary>
    public FleetLayout Layout { get; private set; } = before;

    /// <summary>
    /// Appends the entry to the log, or replaces the log with the facts that include it. Doing that only when the log
    /// has outgrown the snapshot keeps the cost of each event constant.
    /// </summary>
    public void AddEntry(LogEntry entry, FleetFacts facts)
    {
        var stored = pieces.WriteValue(entry);
        var logBytes = Layout.LogBytes + stored.JsonBytes;
        if (logBytes > Math.Max(SmallestLogToCompact, Layout.SnapshotBytes) || !facts.Exists)
        {
            pieces.Discard(stored);
            AddSnapshot(facts);
            return;
        }

        log = stored.Bytes;
        Layout = Layout with { LogBytes = logBytes, LogPieces = Layout.LogPieces.AddRange(stored.Pieces) };
    }

    public void AddSnapshot(FleetFacts facts)
    {
        var stored = pieces.WriteValue(facts);
        snapshot = stored.Bytes;
        Delete(Layout.SnapshotPieces.Concat(Layout.LogPieces));
        Layout = new FleetLayout
        {
            Plan = Layout.Plan,
            SnapshotPieces = stored.Pieces,
            SnapshotBytes = stored.JsonBytes,
        };
    }

    /// <summary>A removed fleet has none.</summary>
    public void AddPlan(Plan? plan)
    {
        var stored = plan is null ? StoredPlan.None : Layout.Plan.ReplaceWith(plan, pieces);
        var index = stored.Index();
        planIndex = plan is null ? null : StoredFormat.Write(index, StoredFormat.InPieces);
        Delete(Layout.Plan.Index().Pieces().Except(index.Pieces()));
        Layout = Layout with { Plan = stored };
    }

    public void Delete(IEnumerable<long> pieceNumbers) => obsolete.AddRange(pieceNumbers);

    public Commit Build(Head? expected, Head next) =>
        new(expected, next with { NextPiece = pieces.NextNumber })
        {
            Log = log,
            Snapshot = snapshot,
            Plan = planIndex,
            NewPieces = pieces.Pieces,
            ObsoletePieces = obsolete,
        };
}
