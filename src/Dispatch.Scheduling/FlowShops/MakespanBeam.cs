using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dispatch.Scheduling;

/// <summary>
/// Grows a sequence from both ends, each time at the end that leaves fewer children under the bound. The guide shifts from the machines' idle shares to that bound.
/// The state has, by machine: the work that is left, and for each end the time taken and the idle part of it. Then comes the number of jobs at the front.
/// </summary>
internal sealed class MakespanBeam(FlowModel model) : FlowBeam(model, 5 * model.Machines + 1)
{
    private readonly int machines = model.Machines;
    private readonly Vector<float>[] guides = new Vector<float>[2 * (model.Count / Vector<float>.Count + 1)];
    private readonly Vector<int>[] viable = new Vector<int>[2 * (model.Count / Vector<float>.Count + 1)];

    protected override void Start(Span<float> state)
    {
        for (var machine = 0; machine < machines; machine++)
            state[machine] = Model.Times.Sum(job => job[machine]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Expand(ReadOnlySpan<float> row, int depth, int firstMove)
    {
        var front = Judge(row, depth, 0);
        var back = Judge(row, depth, 1);
        var end = front.Count < back.Count || (front.Count == back.Count && front.Bounds >= back.Bounds) ? 0 : 1;
        for (int job = 0, at = end; job < Stride; job += Vector<float>.Count, at += 2)
            Offer(guides[at], viable[at], firstMove + end * Stride + job);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Apply(Span<float> row, int depth, int move)
    {
        var (end, job) = Math.DivRem(move, Stride);
        Span<float> left = row.Slice(Stride, machines);
        Span<float> taken = row.Slice(Taken(end), machines);
        Span<float> idle = row.Slice(Taken(end) + machines, machines);
        row[job] = end == 0 ? row[^1]++ : Model.Count - 1 - (depth - row[^1]);
        var now = 0f;
        var times = Model.Times[job];
        for (int step = 0, machine = end * (machines - 1); step < machines; step++, machine += 1 - 2 * end)
        {
            var start = float.MaxNative(now, taken[machine]);
            idle[machine] += start - taken[machine];
            left[machine] -= times[machine];
            now = taken[machine] = start + times[machine];
        }
    }

    private int Taken(int end) => Stride + (1 + 2 * end) * machines;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Count, float Bounds) Judge(ReadOnlySpan<float> row, int depth, int end)
    {
        ReadOnlySpan<float> left = row.Slice(Stride, machines);
        ReadOnlySpan<float> taken = row.Slice(Taken(end), machines);
        ReadOnlySpan<float> idle = row.Slice(Taken(end) + machines, machines);
        ReadOnlySpan<float> otherTaken = row.Slice(Taken(1 - end), machines);
        ReadOnlySpan<float> otherIdle = row.Slice(Taken(1 - end) + machines, machines);
        float otherShares = 0;
        float done = (depth + 1f) / Model.Count;
        for (var machine = 0; machine < left.Length; machine++)
            otherShares += (otherIdle[machine] + 1) / (otherTaken[machine] + 1);
        var count = Vector<int>.Zero;
        var bounds = Vector<float>.Zero;
        for (int job = 0, at = end; job < Stride; job += Vector<float>.Count, at += 2)
        {
            if ((viable[at] = Open(row, job)) == Vector<int>.Zero)
                continue;
            Vector<float> now = default;
            Vector<float> bound = default;
            Vector<float> shares = new(otherShares);
            ref var times = ref Times[job * machines];
            for (int step = 0, machine = end * (left.Length - 1); step < left.Length; step++, machine += 1 - 2 * end)
            {
                var start = Vector.MaxNative(now, new Vector<float>(taken[machine]));
                now = start + Vector.LoadUnsafe(ref times, (nuint)(machine * Vector<float>.Count));
                bound = Vector.MaxNative(bound, start + new Vector<float>(left[machine] + otherTaken[machine]));
                shares += (start + new Vector<float>(idle[machine] - taken[machine] + 1)) / (now + Vector<float>.One);
            }
            var isViable = viable[at] &= Vector.LessThan(bound, new Vector<float>(Limit));
            guides[at] = bound * (new Vector<float>(done) + (1 - done) * Thrift * shares / machines);
            count = count - isViable;
            bounds = bounds + Vector.ConditionalSelect(isViable, bound, Vector<float>.Zero);
        }
        return (Vector.Sum(count), Vector.Sum(bounds));
    }
}
