using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dispatch.Scheduling;

/// <summary>
/// Beam construction (Libralesso, Focke, Secardin and Jost): a swarm of partial sequences grows job by job, and only the most promising go on.
/// A partial sequence is one row of floats, and a vector judges several next jobs at once.
/// </summary>
internal abstract class FlowBeam
{
    /// <summary>Floats in one level, which keeps two levels within 64 MB.</summary>
    private const int MostCells = 8_000_000;
    private const int WorkInASlice = 2_000_000;
    private const int Finalists = 100;
    private const int LargestExactFloat = 1 << 24;
    private const float Unplaced = -1;
    private readonly PriorityQueue<int, float> children = new();
    private readonly int rowLength;
    private float[] level = [];
    private float[] nextLevel = [];
    private float cutOff;
    private int width;
    private bool droppedAny;

    /// <summary>A row has each job's position, and then <paramref name="stateLength"/> floats of the subclass's.</summary>
    protected FlowBeam(FlowModel model, int stateLength)
    {
        Model = model;
        Stride = (model.Count + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        (rowLength, Times) = (Stride + stateLength, new float[Stride * model.Machines]);
        for (var job = 0; job < model.Count; job++)
        {
            for (var machine = 0; machine < model.Machines; machine++)
                Times[Cell(job, machine)] = model.Times[job][machine];
        }
    }

    public int GreatestWidth => Math.Max(1, MostCells / rowLength);

    /// <summary>Weighs idle time against cost. Colonies differ in it, or they would all build the same.</summary>
    public float Thrift { get; set; }

    protected FlowModel Model { get; }

    protected int Stride { get; }

    /// <summary>For each vector of jobs, a vector for each machine.</summary>
    protected float[] Times { get; }

    /// <summary>A partial sequence that cannot end below this cost is dropped.</summary>
    protected float Limit { get; private set; }

    /// <summary>Yields null after each slice of work, and at last the best sequence that it built, if any. A beam that had room for everything proves a bound.</summary>
    public IEnumerable<int[]?> Build(int beamWidth, long costToBeat)
    {
        width = beamWidth;
        Limit = costToBeat;
        droppedAny = false;
        if (level.Length < width * rowLength)
        {
            level = new float[width * rowLength];
            nextLevel = new float[width * rowLength];
        }
        Array.Clear(level, 0, rowLength);
        Array.Fill(level, Unplaced, 0, Model.Count);
        Start(level.AsSpan(Stride, rowLength - Stride));
        var rows = 1;
        var work = 0L;
        for (var depth = 0; depth < Model.Count && rows > 0; depth++)
        {
            cutOff = float.MaxValue;
            for (var row = 0; row < rows; row++)
            {
                Expand(level.AsSpan(row * rowLength, rowLength), depth, row * 2 * Stride);
                if ((work += Times.Length + 500) < WorkInASlice)
                    continue;
                work = 0;
                yield return null;
            }
            rows = Descend(depth);
        }
        var best = Enumerable
            .Range(0, Math.Min(rows, Finalists))
            .Select(row => Sequences.Ranked(Model.Count, job => level[row * rowLength + job]))
            .MinBy(sequence => Model.CostOf(sequence));
        if (!droppedAny && rows <= Finalists && Model.Ceiling < LargestExactFloat)
            Model.RaiseBound(best is null ? costToBeat : Math.Min(costToBeat, Model.CostOf(best)));
        yield return best;
    }

    protected virtual void Start(Span<float> state) { }

    /// <summary>Offers the children of a row, each as <paramref name="firstMove"/> plus a move below twice the stride.</summary>
    protected abstract void Expand(ReadOnlySpan<float> row, int depth, int firstMove);

    /// <summary>Makes a move in a copy of its parent's row.</summary>
    protected abstract void Apply(Span<float> row, int depth, int move);

    protected int Cell(int job, int machine) =>
        (job / Vector<float>.Count * Model.Machines + machine) * Vector<float>.Count + job % Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector<int> Open(ReadOnlySpan<float> row, int firstJob) =>
        Vector.LessThan(new Vector<float>(row[firstJob..]), Vector<float>.Zero);

    /// <summary>A lower guide is more promising.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Offer(Vector<float> guides, Vector<int> wanted, int firstMove)
    {
        if ((wanted & Vector.LessThan(guides, new Vector<float>(cutOff))) == Vector<int>.Zero)
            return;
        for (var lane = 0; lane < Vector<float>.Count; lane++)
        {
            if (wanted[lane] == 0 || guides[lane] >= cutOff)
                continue;
            if (children.Count < width)
            {
                children.Enqueue(firstMove + lane, -guides[lane]);
                continue;
            }
            children.EnqueueDequeue(firstMove + lane, -guides[lane]);
            children.TryPeek(out _, out var worst);
            cutOff = -worst;
            droppedAny = true;
        }
    }

    /// <summary>The next level comes out best first, so that its own children soon set a tight cut-off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Descend(int depth)
    {
        var rows = children.Count;
        for (var row = rows - 1; row >= 0; row--)
        {
            var (parent, move) = Math.DivRem(children.Dequeue(), 2 * Stride);
            Array.Copy(level, parent * rowLength, nextLevel, row * rowLength, rowLength);
            Apply(nextLevel.AsSpan(row * rowLength, rowLength), depth, move);
        }
        (level, nextLevel) = (nextLevel, level);
        return rows;
    }
}
