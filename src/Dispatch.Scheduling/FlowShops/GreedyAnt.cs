using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>
/// The <c>auto</c> ant. It builds with ever wider beams, and then goes on by iterated greedy (Ruiz and Stützle):
/// it takes out a few jobs that the trails are unsure of, puts each back at its best place, and descends.
/// </summary>
internal sealed class GreedyAnt(FlowModel model, Rng rng) : IteratedAnt(model, rng)
{
    private readonly InsertionSearch search = InsertionSearch.For(model);

    protected override int Rounds =>
        (int)
            Math.Clamp(
                (model.CountsFlowTime ? 1e7 / model.Count : 2e6) / model.Count / model.Count / model.Machines,
                1,
                100
            );

    protected override double ShareAt(double progress) => Annealer.Cooling(0.12, 0.015, progress);

    protected override IEnumerable<Candidate?> Roam() => Beams().Concat(base.Roam());

    protected override long Descend(int[] items) => search.Descend(items, model.CostOf(items), Rng, IsOver);

    protected override long Leap(int[] items, long cost)
    {
        var kept = Math.Max(1, items.Length - 2 - Rng.Next(model.CountsFlowTime ? 7 : 4));
        for (var length = items.Length; length > kept; length--)
            items.Move(Doubtful(items.AsSpan(0, length)), length - 1);
        for (var length = kept + 1; length <= items.Length; length++)
            cost = search.PlaceLast(items.AsSpan(0, length), Rng.Chance(0.5));
        return search.Descend(items, cost, Rng, IsOver);
    }

    private IEnumerable<Candidate?> Beams()
    {
        FlowBeam beam = model.CountsFlowTime ? new FlowTimeBeam(model) : new MakespanBeam(model);
        // Beams gain more for flow time, where each move of a job is dear.
        var (share, thrift) = model.CountsFlowTime ? (0.7, 0.32) : (0.35, 0.4);
        for (double width = 1, growth = 4; growth > 0.7; )
        {
            var began = Colony.Progress;
            beam.Thrift = (float)(thrift * Rng.Between(0.9, 1.1));
            foreach (var built in beam.Build((int)width, model.CostOf(Colony.Best.Items)))
                yield return built is null ? null : model.Priced(built);
            // The last beam is made to fit what is left of the share.
            var room = (share - Colony.Progress) / Math.Max(1e-9, Colony.Progress - began);
            growth =
                width >= beam.GreatestWidth ? 0
                : room > 12 ? 4
                : room;
            width = Math.Clamp(width * growth, 1, beam.GreatestWidth);
        }
    }
}
