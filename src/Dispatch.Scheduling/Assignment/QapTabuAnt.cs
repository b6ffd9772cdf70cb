using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Assignment;

/// <summary>
/// The <c>auto</c> ant for assignment. It takes most locations from two elite solutions and the rest by trail, and then
/// runs a tabu search.
/// </summary>
internal sealed class QapTabuAnt(QapModel model, Rng rng) : SlicedSearchAnt(model, rng)
{
    private const int CellsPerSlice = 2_000_000;
    private const int PoolSize = 12;
    private const double PoolSpacing = 0.6;

    /// <summary>The chance that an object inherits from neither parent.</summary>
    private const double ShareByTrail = 0.1;

    /// <summary>A tabu search ends after this many steps for each location have brought no gain.</summary>
    private const int IdleStepsPerLocation = 15;

    /// <summary>
    /// Where a few flows dominate, tabu search cannot leave its basin, so many short searches beat a few long ones.
    /// </summary>
    private const int IdleStepsPerLocationIfDominated = 2;

    private readonly SwapSearch search = SwapSearch.For(model);
    private readonly ElitePool pool = new(PoolSize, PoolSpacing, items => items[..model.ObjectCount], HammingDistance);

    protected override IEnumerable<Candidate?> Search()
    {
        var isDominated = model.Dominance > QapModel.HighDominance;
        var mostIdleSteps = (isDominated ? IdleStepsPerLocationIfDominated : IdleStepsPerLocation) * model.Count;
        var stepsPerSlice = Math.Clamp(CellsPerSlice / model.Count / model.Count, 1, mostIdleSteps);
        while (true)
        {
            if (!search.Load(NextStart(), IsOver))
            {
                yield return null;
                continue;
            }

            var bestCost = search.BestCost;
            var best = model.ToCandidate(search.Best, bestCost);
            for (long idleSteps = 0; idleSteps < mostIdleSteps; idleSteps += stepsPerSlice)
            {
                search.RunTabuSearch(stepsPerSlice, Rng);
                if (search.BestCost < bestCost)
                {
                    bestCost = search.BestCost;
                    best = model.ToCandidate(search.Best, bestCost);
                    // On average, the gain came halfway through the slice.
                    idleSteps = -stepsPerSlice / 2;
                }
                yield return best;
            }
            pool.Offer(best, Colony.Progress);
        }
    }

    private static int HammingDistance(int[] one, int[] other)
    {
        var count = 0;
        for (var item = 0; item < one.Length; item++)
            count += one[item] == other[item] ? 0 : 1;
        return count;
    }

    /// <summary>
    /// The colony's best if the pool has not seen it, and else a child. Until the pool is full, that is drawn at
    /// random.
    /// </summary>
    private int[] NextStart()
    {
        if (!pool.HasAsGoodAs(Colony.Best))
            return Colony.Best.Items;
        return Breed(pool.IsFull ? pool.PickParents(Rng) : null);
    }

    private int[] Breed((int[] One, int[] Other)? parents)
    {
        var child = new int[model.Count];
        var open = new float[model.Count];
        Array.Fill(open, 1);
        int[] order = [.. Enumerable.Range(0, model.Count)];
        Rng.Shuffle(order.AsSpan());

        List<int> unplaced = [];
        foreach (var item in order)
        {
            if (Inherit(item, parents) is { } location && open[location] > 0)
                Place(item, location);
            else
                unplaced.Add(item);
        }

        var weights = new float[model.Count];
        foreach (var item in unplaced)
        {
            if (parents is null)
                open.CopyTo(weights, 0);
            else
                VectorMath.Multiply(Colony.Trails.Weights(item), open, weights);
            Place(item, ChoiceRule.RandomProportional.Pick(weights, Rng));
        }
        return child;

        void Place(int item, int location)
        {
            child[item] = location;
            open[location] = 0;
        }
    }

    /// <summary>An object's location in either parent, or null if it is to be placed by trail.</summary>
    private int? Inherit(int item, (int[] One, int[] Other)? parents)
    {
        if (parents is not { } pair || Rng.Chance(ShareByTrail))
            return null;
        return Rng.Chance(0.5) ? pair.One[item] : pair.Other[item];
    }
}
