using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>The classic local searches. Job-index is Rajendran and Ziegler's: three passes that move job 1, 2, … to its best place.</summary>
internal enum FlowMoves
{
    Insertion,
    Interchange,
    Adjacent,
    JobIndex,
}

/// <summary>
/// Fills the positions in turn from the first few unplaced jobs of the best sequence, by position × job trails or by their sums so far.
/// With the chance <paramref name="follows"/> it takes the very first of them, as PACO does.
/// </summary>
internal sealed class FlowAnt(FlowModel model, Rng rng, FlowMoves moves, int candidates, bool sums, double follows = 0)
    : BuildingAnt(model, rng)
{
    private const int JobIndexPasses = 3;
    private readonly InsertionSearch search = InsertionSearch.For(model);
    private readonly float[] levels = new float[model.Count];

    public override Candidate? Build(AntColony colony, int number)
    {
        int[] sequence = [.. colony.Best.Items];
        Array.Clear(levels);
        for (var position = 0; position < sequence.Length; position++)
        {
            if (sums)
                Lanes.Add(colony.Trails.Row(position), levels);
            var weights = Weights.AsSpan(0, Math.Min(candidates, sequence.Length - position));
            var row = sums ? levels : colony.Trails.Row(position);
            for (var at = 0; at < weights.Length; at++)
                weights[at] = ChoiceRule.Allowed(colony.Trails.Strength(row[sequence[position + at]]));
            if (!Rng.Chance(follows))
                sequence.Move(position + colony.Settings.Choice.Pick(weights, Rng), position);
        }
        return model.Priced(sequence);
    }

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        int[] sequence = [.. built.Items];
        if (moves == FlowMoves.Insertion)
            search.Descend(sequence, model.CostOf(sequence), Rng, () => colony.IsOver);
        else if (moves != FlowMoves.JobIndex)
            Interchange(sequence, moves == FlowMoves.Adjacent ? 1 : sequence.Length, colony);
        else
        {
            for (var turn = 0; turn < JobIndexPasses * sequence.Length && (turn % 8 != 7 || !colony.IsOver); turn++)
                search.Replace(sequence, turn % sequence.Length, Rng.Chance(0.5));
        }
        var improved = model.Priced(sequence);
        (colony.Settings.Update as PacoUpdate)?.Note(built, improved);
        return improved;
    }

    private void Interchange(int[] sequence, int reach, AntColony colony)
    {
        for (long cost = model.CostOf(sequence), before = long.MaxValue; cost < before; )
        {
            before = cost;
            for (var one = 0; one < sequence.Length; one++)
            {
                for (var other = one + 1; other < sequence.Length && other <= one + reach && !colony.IsOver; other++)
                {
                    sequence.Swap(one, other);
                    if (model.CostOf(sequence) is var swapped && swapped < cost)
                        cost = swapped;
                    else
                        sequence.Swap(one, other);
                }
            }
        }
    }
}
