using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>
/// The beam for flow time, which grows a sequence from its start. The guide shifts from idle time, which weighs most on
/// the early machines, to the flow time so far.
/// The state has each machine's end, then the flow time and the weighted idle time.
/// </summary>
internal sealed class FlowTimeBeam(FlowShopModel model) : BeamSearch(model, model.MachineCount + 2)
{
    // Places in a row, counted from its end.
    private const int FlowTimeCell = 2;
    private const int IdleTimeCell = 1;

    private readonly float[] machineWeights =
    [
        .. Enumerable.Range(0, model.MachineCount).Select(machine => model.MachineCount - machine / 2f),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Expand(ReadOnlySpan<float> row, int depth, int firstMove)
    {
        var freeAt = row.Slice(Stride, Model.MachineCount);
        var sharePlaced = (depth + 1f) / Model.Count;
        for (var job = 0; job < Stride; job += Vector<float>.Count)
        {
            var isUnplaced = UnplacedJobs(row, job);
            if (isUnplaced == Vector<int>.Zero)
                continue;

            Vector<float> end = default;
            Vector<float> idle = new(row[^IdleTimeCell]);
            ref var durations = ref Durations[job * freeAt.Length];
            for (var machine = 0; machine < freeAt.Length; machine++)
            {
                var start = Vector.MaxNative(end, new Vector<float>(freeAt[machine]));
                idle += (start - new Vector<float>(freeAt[machine])) * machineWeights[machine];
                end = start + Vector.LoadUnsafe(ref durations, (nuint)(machine * Vector<float>.Count));
            }

            // Each of the remaining jobs ends no sooner than this one.
            var flowTime = new Vector<float>(row[^FlowTimeCell]) + end;
            var bound = flowTime + end * (Model.Count - 1 - depth);
            var guides = sharePlaced * flowTime + (1 - sharePlaced) * IdleWeight * idle;
            Offer(guides, isUnplaced & Vector.LessThan(bound, new Vector<float>(Limit)), firstMove + job);
        }
    }

    /// <summary>A move is the job to append.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Apply(Span<float> row, int depth, int move)
    {
        var freeAt = row.Slice(Stride, Model.MachineCount);
        var durations = Model.Durations[move];
        var end = 0f;
        var idle = 0f;
        for (var machine = 0; machine < freeAt.Length; machine++)
        {
            var start = float.MaxNative(end, freeAt[machine]);
            idle += (start - freeAt[machine]) * machineWeights[machine];
            end = start + durations[machine];
            freeAt[machine] = end;
        }

        row[move] = depth;
        row[^FlowTimeCell] += end;
        row[^IdleTimeCell] += idle;
    }
}
