using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>
/// The beam for makespan. It grows a sequence from both sides, each time at the side that leaves fewer children under
/// the limit. The guide shifts from the machines' idle shares to the lower bound.
/// The state has, by machine: the work that is left, and for each side the time taken and the idle part of it. Then
/// comes the number of jobs at the front.
/// </summary>
internal sealed class MakespanBeam(FlowShopModel model) : BeamSearch(model, ValuesPerMachine * model.MachineCount + 1)
{
    private const int ValuesPerMachine = 5;

    private const int Front = 0;
    private const int Back = 1;
    private const int Sides = 2;

    private readonly int machineCount = model.MachineCount;

    // The children of the row being expanded, by vector of jobs and then by side.
    private readonly Vector<float>[] guides = new Vector<float>[Sides * (model.Count / Vector<float>.Count + 1)];
    private readonly Vector<int>[] viable = new Vector<int>[Sides * (model.Count / Vector<float>.Count + 1)];

    protected override void InitializeRoot(Span<float> state)
    {
        for (var machine = 0; machine < machineCount; machine++)
            state[machine] = Model.Durations.Sum(job => job[machine]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Expand(ReadOnlySpan<float> row, int depth, int firstMove)
    {
        var front = EvaluateChildren(row, depth, Front);
        var back = EvaluateChildren(row, depth, Back);
        var isFrontTighter =
            front.Count == back.Count ? front.SumOfBounds >= back.SumOfBounds : front.Count < back.Count;
        var side = isFrontTighter ? Front : Back;
        for (int job = 0, at = side; job < Stride; job += Vector<float>.Count, at += Sides)
            Offer(guides[at], viable[at], firstMove + side * Stride + job);
    }

    /// <summary>A move is a side times the stride, plus a job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Apply(Span<float> row, int depth, int move)
    {
        var (side, job) = Math.DivRem(move, Stride);
        ref var jobsAtFront = ref row[^1];
        if (side == Front)
        {
            row[job] = jobsAtFront;
            jobsAtFront++;
        }
        else
        {
            row[job] = Model.Count - 1 - (depth - jobsAtFront);
        }

        var workLeft = row.Slice(Stride, machineCount);
        var taken = row.Slice(TakenOffset(side), machineCount);
        var idle = row.Slice(IdleOffset(side), machineCount);
        var durations = Model.Durations[job];
        var end = 0f;
        for (int step = 0, machine = FirstMachine(side); step < machineCount; step++, machine += Direction(side))
        {
            var start = float.MaxNative(end, taken[machine]);
            idle[machine] += start - taken[machine];
            workLeft[machine] -= durations[machine];
            end = start + durations[machine];
            taken[machine] = end;
        }
    }

    /// <summary>At the back, time runs in reverse, so a job passes the machines from last to first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Direction(int side) => 1 - 2 * side;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstMachine(int side) => side * (machineCount - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakenOffset(int side) => Stride + (1 + 2 * side) * machineCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IdleOffset(int side) => TakenOffset(side) + machineCount;

    /// <summary>Fills in the guides of one side's children, and sums up those whose bound is under the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Count, float SumOfBounds) EvaluateChildren(ReadOnlySpan<float> row, int depth, int side)
    {
        var workLeft = row.Slice(Stride, machineCount);
        var taken = row.Slice(TakenOffset(side), machineCount);
        var idle = row.Slice(IdleOffset(side), machineCount);
        var otherTaken = row.Slice(TakenOffset(1 - side), machineCount);
        var otherIdleShares = SumOfIdleShares(row.Slice(IdleOffset(1 - side), machineCount), otherTaken);
        var sharePlaced = (depth + 1f) / Model.Count;

        var counts = Vector<int>.Zero;
        var bounds = Vector<float>.Zero;
        for (int job = 0, at = side; job < Stride; job += Vector<float>.Count, at += Sides)
        {
            var isUnplaced = UnplacedJobs(row, job);
            viable[at] = isUnplaced;
            if (isUnplaced == Vector<int>.Zero)
                continue;

            Vector<float> end = default;
            Vector<float> bound = default;
            Vector<float> shares = new(otherIdleShares);
            ref var durations = ref Durations[job * machineCount];
            for (int step = 0, machine = FirstMachine(side); step < workLeft.Length; step++, machine += Direction(side))
            {
                var start = Vector.MaxNative(end, new Vector<float>(taken[machine]));
                end = start + Vector.LoadUnsafe(ref durations, (nuint)(machine * Vector<float>.Count));
                bound = Vector.MaxNative(bound, start + new Vector<float>(workLeft[machine] + otherTaken[machine]));
                shares += (start + new Vector<float>(idle[machine] - taken[machine] + 1)) / (end + Vector<float>.One);
            }

            var isViable = isUnplaced & Vector.LessThan(bound, new Vector<float>(Limit));
            var idlePenalty = (1 - sharePlaced) * IdleWeight * shares / machineCount;
            viable[at] = isViable;
            guides[at] = bound * (new Vector<float>(sharePlaced) + idlePenalty);

            // A lane that is true holds −1.
            counts -= isViable;
            bounds += Vector.ConditionalSelect(isViable, bound, Vector<float>.Zero);
        }
        return (Vector.Sum(counts), Vector.Sum(bounds));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float SumOfIdleShares(ReadOnlySpan<float> idle, ReadOnlySpan<float> taken)
    {
        float sum = 0;
        for (var machine = 0; machine < idle.Length; machine++)
            sum += (idle[machine] + 1) / (taken[machine] + 1);
        return sum;
    }
}
