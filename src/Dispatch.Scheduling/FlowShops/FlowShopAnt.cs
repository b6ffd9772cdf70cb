using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>
/// The classic local searches. Job-index is Rajendran and Ziegler's: three passes that move job 1, 2, … to its best
/// position.
/// </summary>
internal enum FlowShopMoves
{
    Insertion,
    Interchange,
    Adjacent,
    JobIndex,
}

/// <summary>
/// Fills the positions in turn from the first few unplaced jobs of the best sequence, by position × job trails.
/// </summary>
/// <param name="model">The shop.</param>
/// <param name="rng">The source of chance.</param>
/// <param name="moves">The local search.</param>
/// <param name="candidates">How many of the unplaced jobs it chooses among.</param>
/// <param name="sumsTrails">Whether a job weighs the sum of its trails so far (the summation rule).</param>
/// <param name="followChance">The chance that it takes the very first unplaced job, as PACO does.</param>
internal sealed class FlowShopAnt(
    FlowShopModel model,
    Rng rng,
    FlowShopMoves moves,
    int candidates,
    bool sumsTrails,
    double followChance
) : ConstructiveAnt(model, rng)
{
    private const int JobIndexPasses = 3;
    private const int MovesPerClockCheck = 8;

    private readonly InsertionSearch search = InsertionSearch.For(model);
    private readonly float[] trailSums = new float[model.Count];

    public override Candidate? Build(AntColony colony, int number)
    {
        int[] sequence = [.. colony.Best.Items];
        Array.Clear(trailSums);
        for (var position = 0; position < sequence.Length; position++)
        {
            if (sumsTrails)
                VectorMath.Add(colony.Trails.Row(position), trailSums);
            var trails = sumsTrails ? trailSums : colony.Trails.Row(position);

            var weights = Weights.AsSpan(0, Math.Min(candidates, sequence.Length - position));
            for (var at = 0; at < weights.Length; at++)
                weights[at] = ChoiceRule.Allowed(colony.Trails.Strength(trails[sequence[position + at]]));
            if (!Rng.Chance(followChance))
                sequence.Move(position + colony.Settings.Choice.Pick(weights, Rng), position);
        }
        return model.ToCandidate(sequence);
    }

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        int[] sequence = [.. built.Items];
        switch (moves)
        {
            case FlowShopMoves.Insertion:
                search.Descend(sequence, model.CostOf(sequence), Rng, () => colony.IsOver);
                break;
            case FlowShopMoves.Interchange:
                DescendByInterchange(sequence, reach: sequence.Length, colony);
                break;
            case FlowShopMoves.Adjacent:
                DescendByInterchange(sequence, reach: 1, colony);
                break;
            case FlowShopMoves.JobIndex:
                ReinsertByJobIndex(sequence, colony);
                break;
        }

        var improved = model.ToCandidate(sequence);
        (colony.Settings.Update as PacoUpdate)?.NoteLocalSearch(built, improved);
        return improved;
    }

    private void ReinsertByJobIndex(int[] sequence, AntColony colony)
    {
        for (var move = 0; move < JobIndexPasses * sequence.Length; move++)
        {
            if (move % MovesPerClockCheck == MovesPerClockCheck - 1 && colony.IsOver)
                return;
            search.Reinsert(sequence, move % sequence.Length, prefersLate: Rng.Chance(0.5));
        }
    }

    /// <summary>Swaps jobs that are at most <paramref name="reach"/> positions apart, until no swap gains.</summary>
    private void DescendByInterchange(int[] sequence, int reach, AntColony colony)
    {
        var cost = model.CostOf(sequence);
        var costBeforePass = long.MaxValue;
        while (cost < costBeforePass)
        {
            costBeforePass = cost;
            for (var one = 0; one < sequence.Length; one++)
            {
                for (var other = one + 1; other < sequence.Length && other <= one + reach && !colony.IsOver; other++)
                {
                    sequence.Swap(one, other);
                    var swappedCost = model.CostOf(sequence);
                    if (swappedCost < cost)
                        cost = swappedCost;
                    else
                        sequence.Swap(one, other);
                }
            }
        }
    }
}
