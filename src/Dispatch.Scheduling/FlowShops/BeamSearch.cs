using System.Numerics;
using System.Runtime.CompilerServices;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>
/// Beam search for the flow shop (Libralesso, Focke, Secardin and Jost). Partial sequences grow by one job a level, and
/// only those with the lowest guide, an estimate of their promise, go on. A partial sequence is one row of floats, and
/// a vector evaluates several next jobs at once.
/// </summary>
internal abstract class BeamSearch
{
    /// <summary>Floats in one level, which keeps two levels within 64 MB.</summary>
    private const int MostCells = 8_000_000;

    private const int WorkPerSlice = 2_000_000;

    /// <summary>The work of expanding a row, beyond one unit for each job and machine.</summary>
    private const int OverheadPerRow = 500;

    /// <summary>How many rows of the last level are priced exactly.</summary>
    private const int Finalists = 100;

    private const int LargestExactFloat = 1 << 24;
    private const float Unplaced = -1;

    /// <summary>The moves that make the next level, with the worst on top.</summary>
    private readonly PriorityQueue<int, float> children = new();

    private readonly int rowLength;

    private float[] level = [];
    private float[] nextLevel = [];
    private int width;

    /// <summary>The guide that a child must be below, once the next level is full.</summary>
    private float cutOff;

    private bool hasDroppedAny;

    /// <summary>
    /// A row has each job's position, and then <paramref name="stateLength"/> floats of the subclass's.
    /// </summary>
    protected BeamSearch(FlowShopModel model, int stateLength)
    {
        Model = model;
        Stride = (model.Count + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        rowLength = Stride + stateLength;

        Durations = new float[Stride * model.MachineCount];
        for (var job = 0; job < model.Count; job++)
        {
            var (group, lane) = Math.DivRem(job, Vector<float>.Count);
            for (var machine = 0; machine < model.MachineCount; machine++)
            {
                var vector = group * model.MachineCount + machine;
                Durations[vector * Vector<float>.Count + lane] = model.Durations[job][machine];
            }
        }
    }

    public int GreatestWidth => Math.Max(1, MostCells / rowLength);

    /// <summary>
    /// Weighs idle time against cost in the guide. Colonies differ in it, or they would all build the same.
    /// </summary>
    public float IdleWeight { get; set; }

    protected FlowShopModel Model { get; }

    /// <summary>The number of jobs, padded to whole vectors.</summary>
    protected int Stride { get; }

    /// <summary>For each vector of jobs, a vector for each machine.</summary>
    protected float[] Durations { get; }

    /// <summary>A partial sequence that cannot end below this cost is dropped.</summary>
    protected float Limit { get; private set; }

    /// <summary>A job may go to either end of a sequence.</summary>
    private int MovesPerRow => 2 * Stride;

    /// <summary>
    /// Yields null after each slice of work, and at last the best sequence that it built, if any. A beam that was wide
    /// enough for everything proves a bound.
    /// </summary>
    public IEnumerable<int[]?> Build(int beamWidth, long costToBeat)
    {
        Reset(beamWidth, costToBeat);
        var rows = 1;
        var work = 0L;
        for (var depth = 0; depth < Model.Count && rows > 0; depth++)
        {
            cutOff = float.MaxValue;
            for (var row = 0; row < rows; row++)
            {
                Expand(level.AsSpan(row * rowLength, rowLength), depth, row * MovesPerRow);
                work += Durations.Length + OverheadPerRow;
                if (work >= WorkPerSlice)
                {
                    work = 0;
                    yield return null;
                }
            }
            rows = AdvanceLevel(depth);
        }

        var finalists = Enumerable.Range(0, Math.Min(rows, Finalists)).Select(SequenceOf);
        var best = finalists.MinBy(sequence => Model.CostOf(sequence));
        var wasExhaustive = !hasDroppedAny && rows <= Finalists;
        if (wasExhaustive && Model.CostCeiling < LargestExactFloat)
            Model.RaiseBound(best is null ? costToBeat : Math.Min(costToBeat, Model.CostOf(best)));
        yield return best;
    }

    /// <summary>Which of one vector of jobs a row has yet to place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector<int> UnplacedJobs(ReadOnlySpan<float> row, int firstJob) =>
        Vector.LessThan(new Vector<float>(row[firstJob..]), Vector<float>.Zero);

    /// <summary>Fills in the state of the empty sequence, which is all zeros otherwise.</summary>
    protected virtual void InitializeRoot(Span<float> state) { }

    /// <summary>
    /// Offers the children of a row, each as <paramref name="firstMove"/> plus a move below twice the stride.
    /// </summary>
    protected abstract void Expand(ReadOnlySpan<float> row, int depth, int firstMove);

    /// <summary>Makes a move in a copy of its parent's row.</summary>
    protected abstract void Apply(Span<float> row, int depth, int move);

    /// <summary>Offers one vector of moves to the next level. A lower guide is more promising.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Offer(Vector<float> guides, Vector<int> isViable, int firstMove)
    {
        if ((isViable & Vector.LessThan(guides, new Vector<float>(cutOff))) == Vector<int>.Zero)
            return;

        for (var lane = 0; lane < Vector<float>.Count; lane++)
        {
            if (isViable[lane] == 0 || guides[lane] >= cutOff)
                continue;
            if (children.Count < width)
            {
                children.Enqueue(firstMove + lane, -guides[lane]);
                continue;
            }

            children.EnqueueDequeue(firstMove + lane, -guides[lane]);
            children.TryPeek(out _, out var worst);
            cutOff = -worst;
            hasDroppedAny = true;
        }
    }

    /// <summary>Makes a first level that holds only the empty sequence.</summary>
    private void Reset(int beamWidth, long costToBeat)
    {
        width = beamWidth;
        Limit = costToBeat;
        hasDroppedAny = false;
        if (level.Length < width * rowLength)
        {
            level = new float[width * rowLength];
            nextLevel = new float[width * rowLength];
        }

        Array.Clear(level, 0, rowLength);
        Array.Fill(level, Unplaced, 0, Model.Count);
        InitializeRoot(level.AsSpan(Stride, rowLength - Stride));
    }

    /// <summary>
    /// Makes the chosen moves, and returns their number. The new level comes out best first, so that its own children
    /// soon set a tight cut-off.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AdvanceLevel(int depth)
    {
        var rows = children.Count;
        for (var row = rows - 1; row >= 0; row--)
        {
            var (parent, move) = Math.DivRem(children.Dequeue(), MovesPerRow);
            Array.Copy(level, parent * rowLength, nextLevel, row * rowLength, rowLength);
            Apply(nextLevel.AsSpan(row * rowLength, rowLength), depth, move);
        }
        (level, nextLevel) = (nextLevel, level);
        return rows;
    }

    private int[] SequenceOf(int row) => Sequences.SortedBy(Model.Count, job => level[row * rowLength + job]);
}
