using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>The <c>auto</c> ant: it takes most locations from two elite solutions and the rest by trail, and then runs a tabu search.</summary>
internal sealed class QapTabuAnt(QapModel model, Rng rng) : RoamingAnt(model, rng)
{
    private const int CellsInASlice = 2_000_000;
    private const int Elite = 12;
    private const double Spacing = 0.6;
    private const double ShareByTrail = 0.1;
    private readonly SwapSearch search = SwapSearch.For(model);

    protected override IEnumerable<Candidate?> Roam()
    {
        var pool = new ElitePool(Elite, Spacing, items => items[..model.Objects], Distance);
        // Where a few flows dominate, tabu search cannot leave its valley, so many short searches beat a few long ones.
        var patience = (model.Dominance > QapModel.HighDominance ? 2 : 15) * model.Count;
        var steps = Math.Clamp(CellsInASlice / model.Count / model.Count, 1, patience);
        while (true)
        {
            if (
                !search.Load(
                    !pool.HasAsGoodAs(Colony.Best) ? Colony.Best.Items : Breed(pool.IsFull ? pool.Parents(Rng) : null),
                    IsOver
                )
            )
            {
                yield return null;
                continue;
            }
            var best = model.Priced(search.Best, search.BestCost);
            for (long idle = 0, record = search.BestCost; idle < patience; idle += steps)
            {
                search.Wander(steps, Rng);
                if (search.BestCost < record)
                {
                    best = model.Priced(search.Best, search.BestCost);
                    record = search.BestCost;
                    idle = -steps / 2;
                }
                yield return best;
            }
            pool.Offer(best, Colony.Progress);
        }
    }

    private static int Distance(int[] one, int[] other)
    {
        var count = 0;
        for (var item = 0; item < one.Length; item++)
            count += one[item] == other[item] ? 0 : 1;
        return count;
    }

    private int[] Breed((int[] One, int[] Other)? parents)
    {
        int[] child = new int[model.Count];
        int[] order = [.. Enumerable.Range(0, model.Count)];
        float[] open = new float[model.Count];
        float[] weights = new float[model.Count];
        Array.Fill(open, 1);
        Rng.Shuffle(order.AsSpan());
        List<int> unplaced = [];
        foreach (var item in order)
        {
            var place =
                parents is not var (one, other) || Rng.Chance(ShareByTrail) ? -1
                : Rng.Chance(0.5) ? one[item]
                : other[item];
            if (place >= 0 && open[place] > 0)
                open[child[item] = place] = 0;
            else
                unplaced.Add(item);
        }
        foreach (var item in unplaced)
        {
            if (parents is null)
                open.CopyTo(weights, 0);
            else
                Lanes.Multiply(Colony.Trails.Weights(item), open, weights);
            open[child[item] = ChoiceRule.RandomProportional.Pick(weights, Rng)] = 0;
        }
        return child;
    }
}
