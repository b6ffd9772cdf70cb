using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Shops;

/// <summary>
/// The <c>auto</c> ant for job and open shops. It starts between two elite schedules, moves a few operations to where
/// the trails draw them, and runs a tabu search. Some slices go to backtracking if the shop is small, and to dense
/// schedules if it is open, where one of those often meets the bound.
/// </summary>
internal sealed class ShopTabuAnt(ShopModel model, Rng rng) : SlicedSearchAnt(model, rng)
{
    // The sizes at which the mix of searches changes, in pairs of operations whose order is open.
    private const int SmallOpenShop = 2000;
    private const int MediumOpenShop = 10_000;
    private const int SmallJobShop = 1100;

    // Tabu search. A step retimes about all the operations.
    private const int OperationsPerTabuSlice = 200_000;
    private const int FewestStepsPerTabuSlice = 10;
    private const int MostSliceStepsPerOperation = 10;
    private const int IdleStepsPerOperation = 30;

    // Its starting points.
    private const int PoolSize = 8;
    private const double PoolSpacing = 0.5;
    private const double NoiseOfFirstMembers = 0.5;
    private const double LeastBlend = 0.3;
    private const double GreatestBlend = 0.5;
    private const int MostMovesByTrail = 2;

    // Backtracking. A decision looks at all the open pairs, and has an overhead that is counted in pairs too.
    private const int PairsPerSlice = 300_000;
    private const int OverheadPerDecision = 300;
    private const int FewestDecisionsPerSlice = 20;
    private const int FirstFailureLimit = 100;
    private const double FailureLimitGrowth = 1.1;

    // Dense schedules. Their noise is drawn between two powers of ten, from 0.5% to 50%.
    private const int OperationsPerDenseSlice = 2000;
    private const int MostSchedulesPerSlice = 20;
    private const double LeastNoiseExponent = -2.3;
    private const double GreatestNoiseExponent = -0.3;

    protected override IEnumerable<Candidate?> Search()
    {
        var pairs = DisjunctiveBacktracking.CountPairs(model);
        var shares = SharesFor(isOpen: model.JobOf.Any(job => !model.IsChain[job]), pairs);
        using var tabu = SearchByTabu().GetEnumerator();
        using var backtracking = SearchByBacktracking((int)pairs).GetEnumerator();
        while (true)
        {
            var draw = Rng.NextDouble();
            if (draw < shares.Dense)
            {
                yield return BestOfDenseSchedules();
                continue;
            }

            var search = draw < shares.Dense + shares.Backtracking ? backtracking : tabu;
            search.MoveNext();
            yield return search.Current;
        }
    }

    private static Shares SharesFor(bool isOpen, long pairs)
    {
        if (!isOpen)
            return new Shares(Backtracking: pairs <= SmallJobShop ? 0.15 : 0, Dense: 0);
        return pairs switch
        {
            <= SmallOpenShop => new Shares(Backtracking: 0.7, Dense: 0.03),
            <= MediumOpenShop => new Shares(Backtracking: 0.1, Dense: 0.6),
            _ => new Shares(Backtracking: 0, Dense: 0.6),
        };
    }

    private static int ManhattanDistance(int[] one, int[] other)
    {
        var sum = 0;
        for (var at = 0; at < one.Length; at++)
            sum += Math.Abs(one[at] - other[at]);
        return sum;
    }

    private int[] DenseSchedule(double noise) => DenseScheduler.Build(model, _ => Rng.Between(1, 1 + noise));

    private Candidate BestOfDenseSchedules()
    {
        var noise = Math.Pow(10, Rng.Between(LeastNoiseExponent, GreatestNoiseExponent));
        var count = Math.Clamp(OperationsPerDenseSlice / model.Count, 1, MostSchedulesPerSlice);
        return Enumerable.Range(0, count).Select(_ => model.ToCandidate(DenseSchedule(noise))).Min()!;
    }

    private IEnumerable<Candidate?> SearchByTabu()
    {
        var search = new BlockTabuSearch(model, Rng);
        var pool = new ElitePool(PoolSize, PoolSpacing, PositionsOnResources, ManhattanDistance);
        var stepsPerSlice = Math.Clamp(
            OperationsPerTabuSlice / model.Count,
            FewestStepsPerTabuSlice,
            MostSliceStepsPerOperation * model.Count
        );
        while (true)
        {
            search.Load(NextStart(pool));
            var best = model.ToCandidate(search.Best);
            var bestCost = search.BestCost;
            for (var idleSteps = 0; idleSteps < IdleStepsPerOperation * model.Count; idleSteps += stepsPerSlice)
            {
                search.Run(stepsPerSlice);
                if (search.BestCost < bestCost)
                {
                    best = model.ToCandidate(search.Best);
                    bestCost = search.BestCost;
                    // On average, the gain came halfway through the slice.
                    idleSteps = -stepsPerSlice / 2;
                }
                yield return best;
            }
            pool.Offer(best, Colony.Progress);
        }
    }

    private int[] NextStart(ElitePool pool)
    {
        if (!pool.HasAsGoodAs(Colony.Best))
            return Colony.Best.Items;
        return pool.IsFull ? Breed(pool.PickParents(Rng)) : DenseSchedule(NoiseOfFirstMembers);
    }

    /// <summary>
    /// Looks for a schedule that beats the colony's best. It restarts after ever more failures, with what it has learnt
    /// of where they lie.
    /// </summary>
    private IEnumerable<Candidate?> SearchByBacktracking(int pairs)
    {
        var search = new DisjunctiveBacktracking(model);
        var decisionsPerSlice = Math.Max(FewestDecisionsPerSlice, PairsPerSlice / (pairs + OverheadPerDecision));
        double failureLimit = FirstFailureLimit;
        while (true)
        {
            var guide = Colony.Best;
            var cost = model.CostOf(guide.Items);
            var outcome = search.Start(cost - 1, model.ByStart(guide.Items), Rng);
            while (outcome == DisjunctiveBacktracking.Outcome.Searching && !ShouldRestart(guide))
            {
                outcome = search.Search(decisionsPerSlice);
                if (outcome == DisjunctiveBacktracking.Outcome.Searching)
                    yield return null;
            }

            if (outcome == DisjunctiveBacktracking.Outcome.Exhausted)
                model.RaiseBound(cost);
            var hasFound = outcome == DisjunctiveBacktracking.Outcome.Found;
            failureLimit = hasFound ? FirstFailureLimit : failureLimit * FailureLimitGrowth;
            yield return hasFound ? model.ToCandidate(search.Solution) : null;
        }

        bool ShouldRestart(Candidate guide) => search.Failures >= failureLimit || !ReferenceEquals(guide, Colony.Best);
    }

    /// <summary>Each operation's position on its machine and in its job.</summary>
    private int[] PositionsOnResources(int[] items)
    {
        var positions = new int[2 * model.Count];
        var counts = new int[model.ResourceCount];
        foreach (var item in model.ByStart(items))
        {
            positions[2 * item] = counts[model.MachineOf[item]];
            positions[2 * item + 1] = counts[model.JobOf[item]];
            counts[model.MachineOf[item]]++;
            counts[model.JobOf[item]]++;
        }
        return positions;
    }

    /// <summary>A blend of the parents' ranks keeps every order on which they agree.</summary>
    private int[] Breed((int[] One, int[] Other) parents)
    {
        var one = model.ByStart(parents.One).Positions();
        var other = model.ByStart(parents.Other).Positions();
        var blend = Rng.Between(LeastBlend, GreatestBlend);
        double[] ranks = [.. one.Zip(other, (mine, theirs) => double.Lerp(mine, theirs, blend))];
        MoveByTrail(ranks);
        return model.Graph.FeasibleOrderNear(Sequences.SortedBy(model.Count, item => ranks[item]));
    }

    /// <summary>
    /// Gives a few operations a new rank, somewhere in a row of trails that is drawn by its weight for them.
    /// </summary>
    private void MoveByTrail(double[] ranks)
    {
        var trails = (PositionTrails)Colony.Trails;
        var weights = new float[trails.RowOf(model.Count - 1) + 1];
        for (var moves = Rng.Next(MostMovesByTrail + 1); moves > 0; moves--)
        {
            var item = Rng.Next(model.Count);
            for (var row = 0; row < weights.Length; row++)
                weights[row] = trails.Weights(row)[item];
            var drawnRow = ChoiceRule.RandomProportional.Pick(weights, Rng);
            ranks[item] = (drawnRow + Rng.NextDouble()) * model.Count / weights.Length;
        }
    }

    /// <summary>The shares of the slices that go to other searches than the tabu search.</summary>
    private readonly record struct Shares(double Backtracking, double Dense);
}
