using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>The <c>auto</c> ant: it takes most locations from two elite solutions and the rest by trail, and then runs a tabu search.</summary>
internal sealed class QapTabuAnt(QapModel model, Rng rng) : RoamingAnt(model, rng)
{
    private const int CellsInASlice = 2_000_000;
    private readonly SwapSearch search = SwapSearch.For(model);

    protected override IEnumerable<Candidate?> Roam()
    {
        var pool = new ElitePool((int)Knob.Get("qpop", 12), Knob.Get("qsp", 0.6), items => items[..model.Objects], Distance);
        var (size, steps) = (model.Count, Math.Clamp(CellsInASlice / model.Count / model.Count, 1, (int)Knob.Get("qlen", 10) * model.Count));
        while (true)
        {
            var start = !pool.HasAsGoodAs(Colony.Best) ? Colony.Best.Items : pool.IsFull ? Breed(pool.Parents(Rng)) : Breed(null);
            if (search.Load(start, IsOver))
            {
                for (long idle = 0, record = search.BestCost; idle < Knob.Get("qlen", 10) * size; record = search.BestCost)
                {
                    search.Wander(steps, Rng);
                    idle = search.BestCost < record ? steps / 2 : idle + steps;
                    yield return model.Priced(search.Best, search.BestCost);
                }
                pool.Offer(model.Priced(search.Best, search.BestCost), Colony.Progress);
            }
            else yield return null;
        }
    }

    private static int Distance(int[] one, int[] other)
    {
        var count = 0;
        for (var item = 0; item < one.Length; item++) count += one[item] == other[item] ? 0 : 1;
        return count;
    }

    private int[] Breed((int[] One, int[] Other)? parents)
    {
        int[] child = new int[model.Count], order = [.. Enumerable.Range(0, model.Count)];
        float[] open = new float[model.Count], weights = new float[model.Count];
        Array.Fill(open, 1);
        Rng.Shuffle(order.AsSpan());
        List<int> unplaced = [];
        foreach (var item in order)
        {
            var place = parents is not var (one, other) || Rng.Chance(Knob.Get("qmut", 0.1)) ? -1 : Rng.Chance(0.5) ? one[item] : other[item];
            if (place >= 0 && open[place] > 0) open[child[item] = place] = 0;
            else unplaced.Add(item);
        }
        var trails = (PositionTrails)Colony.Trails;
        foreach (var item in unplaced)
        {
            if (parents is null) open.CopyTo(weights, 0);
            else Lanes.Multiply(trails.Weights(item), open, weights);
            open[child[item] = ChoiceRule.RandomProportional.Pick(weights, Rng)] = 0;
        }
        return child;
    }
}
