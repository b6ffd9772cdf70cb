using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>
/// The <c>auto</c> ant. It builds with ever wider beams, and then goes on by iterated greedy (Ruiz and Stützle):
/// it takes out a few jobs that the trails are unsure of, puts each back at its best place, and descends.
/// </summary>
internal sealed class GreedyAnt(FlowModel model, Rng rng) : IteratedAnt(model, rng)
{
    private readonly InsertionSearch search = InsertionSearch.For(model);

    protected override int Rounds => (int)Math.Clamp((model.CountsFlowTime ? 1e7 / model.Count : 2e6) / model.Count / model.Count / model.Machines, 1, 100);

    protected override (double First, double Last, int Times) Cooling => (Knob.Get("fhi", 0.2), Knob.Get("flo", 0.03), 1);

    protected override IEnumerable<Candidate?> Roam() => Beams().Concat(base.Roam());

    protected override long Descend(int[] items) => search.Descend(items, model.CostOf(items), Rng, IsOver);

    protected override long Leap(int[] items, long cost)
    {
        var kept = Math.Max(1, items.Length - 2 - Rng.Next((int)Knob.Get("fd", model.CountsFlowTime ? 7 : 3)));
        for (var length = items.Length; length > kept; length--) items.Move(Doubtful(items.AsSpan(0, length)), length - 1);
        if (!model.CountsFlowTime && Knob.Get("fp", 1) > 0) search.Descend(items.AsSpan(0, kept), model.CostOf(items.AsSpan(0, kept)), Rng, IsOver);
        for (var length = kept + 1; length <= items.Length; length++) cost = search.PlaceLast(items.AsSpan(0, length), Rng.Chance(0.5));
        return search.Descend(items, cost, Rng, IsOver);
    }

    private IEnumerable<Candidate?> Beams()
    {
        FlowBeam beam = model.CountsFlowTime ? new FlowTimeBeam(model) : new MakespanBeam(model);
        var share = Knob.Get("bs", 0.6);
        for (double width = 1, growth = 4; growth > 0.7;)
        {
            var began = Colony.Progress;
            beam.Thrift = (float)(Knob.Get("bt", 1) * Rng.Between(0.9, 1.1));
            foreach (var built in beam.Build((int)width, model.CostOf(Colony.Best.Items))) yield return built is null ? null : model.Priced(built, Descend(built));
            // The last beam is made to fit what is left of the share.
            var room = (share - Colony.Progress) / Math.Max(1e-9, Colony.Progress - began);
            growth = width >= beam.GreatestWidth ? 0 : room > 12 ? 4 : room;
            width = Math.Clamp(width * growth, 1, beam.GreatestWidth);
        }
    }
}
