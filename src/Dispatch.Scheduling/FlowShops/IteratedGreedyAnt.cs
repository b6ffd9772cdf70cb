using Dispatch.Colony;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>
/// The <c>auto</c> ant for the flow shop. It builds with ever wider beams, and then goes on by iterated greedy (Ruiz
/// and Stützle): it takes out a few jobs whose trails are weak, puts each back at its best position, and descends.
/// </summary>
internal sealed class IteratedGreedyAnt(FlowShopModel model, Rng rng) : IteratedLocalSearchAnt(model, rng)
{
    private const int MostRoundsPerSlice = 100;
    private const int FewestRemovedJobs = 2;

    // Each beam's idle weight is its tuned one times a factor between these.
    private const double LeastIdleFactor = 0.9;
    private const double GreatestIdleFactor = 1.1;

    /// <summary>Each beam is this many times as wide as the one before.</summary>
    private const double UsualGrowth = 4;

    /// <summary>
    /// Once the beams' time would hold no more than this many like the latest, one last beam is made to fit it.
    /// </summary>
    private const double LargestLastGrowth = 12;

    /// <summary>A beam that would be this much narrower than the latest is not built.</summary>
    private const double LeastGrowth = 0.7;

    private static readonly Tuning ForMakespan = new(BeamShare: 0.35, IdleWeight: 0.4, RemovalRange: 4, Work: 2e6);

    /// <summary>Beams gain more for flow time, where each move of a job is costly.</summary>
    private static readonly Tuning ForFlowTime = new(BeamShare: 0.7, IdleWeight: 0.32, RemovalRange: 7, Work: 1e7);

    private readonly InsertionSearch search = InsertionSearch.For(model);
    private readonly Tuning tuning = model.CountsFlowTime ? ForFlowTime : ForMakespan;

    /// <summary>A round takes about n²·m steps, and for flow time n times as many.</summary>
    protected override int RoundsPerSlice
    {
        get
        {
            var work = model.CountsFlowTime ? tuning.Work / model.Count : tuning.Work;
            return (int)Math.Clamp(work / model.Count / model.Count / model.MachineCount, 1, MostRoundsPerSlice);
        }
    }

    protected override double AcceptanceRateAt(double progress) =>
        Annealer.Cooling(firstRate: 0.12, lastRate: 0.015, progress);

    protected override IEnumerable<Candidate?> Search() => BuildWithBeams().Concat(base.Search());

    protected override long Descend(int[] items) => search.Descend(items, model.CostOf(items), Rng, IsOver);

    protected override long PerturbAndDescend(int[] items, long cost)
    {
        // The removed jobs wait at the end of the array.
        var kept = Math.Max(1, items.Length - FewestRemovedJobs - Rng.Next(tuning.RemovalRange));
        for (var length = items.Length; length > kept; length--)
            items.Move(PickWeakPosition(items.AsSpan(0, length)), length - 1);

        for (var length = kept + 1; length <= items.Length; length++)
            cost = search.PlaceLast(items.AsSpan(0, length), prefersLate: Rng.Chance(0.5));
        return search.Descend(items, cost, Rng, IsOver);
    }

    private IEnumerable<Candidate?> BuildWithBeams()
    {
        BeamSearch beam = model.CountsFlowTime ? new FlowTimeBeam(model) : new MakespanBeam(model);
        var width = 1.0;
        var growth = UsualGrowth;
        while (growth > LeastGrowth)
        {
            var began = Colony.Progress;
            beam.IdleWeight = (float)(tuning.IdleWeight * Rng.Between(LeastIdleFactor, GreatestIdleFactor));
            foreach (var built in beam.Build((int)width, model.CostOf(Colony.Best.Items)))
                yield return built is null ? null : model.ToCandidate(built);

            if (width >= beam.GreatestWidth)
                break;
            var affordable = (tuning.BeamShare - Colony.Progress) / Math.Max(LeastProgress, Colony.Progress - began);
            growth = affordable > LargestLastGrowth ? UsualGrowth : affordable;
            width = Math.Clamp(width * growth, 1, beam.GreatestWidth);
        }
    }

    /// <summary>The numbers that differ by objective.</summary>
    /// <param name="BeamShare">The share of the budget that goes to beams.</param>
    /// <param name="IdleWeight">The weight of idle time in a beam's guide.</param>
    /// <param name="RemovalRange">How many different numbers of jobs a round may take out.</param>
    /// <param name="Work">The steps in one slice of iterated greedy.</param>
    private sealed record Tuning(double BeamShare, double IdleWeight, int RemovalRange, double Work);
}
