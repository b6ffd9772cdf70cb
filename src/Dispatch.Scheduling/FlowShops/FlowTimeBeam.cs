using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dispatch.Scheduling;

/// <summary>
/// Grows a sequence from its start. The guide shifts from idle time, which weighs most on the early machines, to the flow time so far.
/// The state has each machine's end, then the flow time and the weighted idle time.
/// </summary>
internal sealed class FlowTimeBeam(FlowModel model) : FlowBeam(model, model.Machines + 2)
{
    private readonly float[] idleWeights =
    [
        .. Enumerable.Range(0, model.Machines).Select(machine => model.Machines - machine / 2f),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Expand(ReadOnlySpan<float> row, int depth, int firstMove)
    {
        var free = row.Slice(Stride, Model.Machines);
        var done = (depth + 1f) / Model.Count;
        for (var job = 0; job < Stride; job += Vector<float>.Count)
        {
            var open = Open(row, job);
            if (open == Vector<int>.Zero)
                continue;
            Vector<float> now = default;
            Vector<float> idle = new(row[^1]);
            ref var times = ref Times[job * free.Length];
            for (var machine = 0; machine < free.Length; machine++)
            {
                var start = Vector.MaxNative(now, new Vector<float>(free[machine]));
                idle += (start - new Vector<float>(free[machine])) * idleWeights[machine];
                now = start + Vector.LoadUnsafe(ref times, (nuint)(machine * Vector<float>.Count));
            }
            var flowTime = new Vector<float>(row[^2]) + now;
            var rest = now * (Model.Count - 1 - depth);
            Offer(
                done * flowTime + (1 - done) * Thrift * idle,
                open & Vector.LessThan(flowTime + rest, new Vector<float>(Limit)),
                firstMove + job
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Apply(Span<float> row, int depth, int move)
    {
        var free = row.Slice(Stride, Model.Machines);
        var now = 0f;
        var idle = 0f;
        var times = Model.Times[move];
        for (var machine = 0; machine < free.Length; machine++)
        {
            var start = float.MaxNative(now, free[machine]);
            idle += (start - free[machine]) * idleWeights[machine];
            now = free[machine] = start + times[machine];
        }
        (row[move], row[^2], row[^1]) = (depth, row[^2] + now, row[^1] + idle);
    }
}
