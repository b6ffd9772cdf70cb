using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>
/// The <c>auto</c> ant. It starts between two elite schedules, moves a few operations to where the trails draw them, and runs a tabu search.
/// Some slices go to backtracking if the shop is small, and to dense schedules if it is open, where one of those often meets the bound.
/// </summary>
internal sealed class ShopTabuAnt(ShopModel model, Rng rng) : RoamingAnt(model, rng)
{
    private const int OperationsInASlice = 200_000;
    private const int PairsInASlice = 300_000;
    private const int Elite = 8;
    private const int IdleStepsPerOperation = 30;
    private const int FirstPatience = 100;
    private const double Spacing = 0.5;

    protected override IEnumerable<Candidate?> Roam()
    {
        var pairs = PairSearch.PairsIn(model);
        var (backtracks, dispatches) = (IsOpen: model.JobOf.Any(job => !model.IsChain[job]), pairs) switch
        {
            (true, <= 2000) => (0.7, 0.03),
            (true, <= 10_000) => (0.1, 0.6),
            (true, _) => (0, 0.6),
            (false, <= 1100) => (0.15, 0),
            _ => (0, 0),
        };
        using IEnumerator<Candidate?> tabu = Tabu().GetEnumerator();
        using IEnumerator<Candidate?> backtracking = Backtrack((int)pairs).GetEnumerator();
        while (true)
        {
            var draw = Rng.NextDouble();
            var search =
                draw < dispatches ? null
                : draw < dispatches + backtracks ? backtracking
                : tabu;
            yield return search?.MoveNext() == true ? search.Current : BestOfDense();
        }
    }

    private static int Distance(int[] one, int[] other)
    {
        var sum = 0;
        for (var at = 0; at < one.Length; at++)
            sum += Math.Abs(one[at] - other[at]);
        return sum;
    }

    private int[] Dense(double noise) => Dispatcher.Dense(model, _ => Rng.Between(1, 1 + noise));

    private Candidate BestOfDense()
    {
        var noise = Math.Pow(10, Rng.Between(-2.3, -0.3));
        return Enumerable
            .Range(0, Math.Clamp(2000 / model.Count, 1, 20))
            .Select(_ => model.Priced(Dense(noise)))
            .Min()!;
    }

    private IEnumerable<Candidate?> Tabu()
    {
        var search = new BlockSearch(model, Rng);
        var pool = new ElitePool(Elite, Spacing, Turns, Distance);
        var steps = Math.Clamp(OperationsInASlice / model.Count, 10, 10 * model.Count);
        while (true)
        {
            search.Load(
                !pool.HasAsGoodAs(Colony.Best) ? Colony.Best.Items
                : pool.IsFull ? Breed(pool.Parents(Rng))
                : Dense(0.5)
            );
            var best = model.Priced(search.Best);
            var record = search.BestCost;
            for (var idle = 0; idle < IdleStepsPerOperation * model.Count; idle += steps)
            {
                search.Wander(steps);
                if (search.BestCost < record)
                {
                    best = model.Priced(search.Best);
                    record = search.BestCost;
                    idle = -steps / 2;
                }
                yield return best;
            }
            pool.Offer(best, Colony.Progress);
        }
    }

    /// <summary>Starts again after ever more failures, with what it has learnt of where they lie.</summary>
    private IEnumerable<Candidate?> Backtrack(int pairs)
    {
        var search = new PairSearch(model);
        for (double patience = FirstPatience; ; )
        {
            var guide = Colony.Best;
            var cost = model.CostOf(Colony.Best.Items);
            var outcome = search.Start(cost - 1, model.ByStart(guide.Items), Rng);
            while (
                outcome == PairSearch.Outcome.Searching
                && search.Failures < patience
                && ReferenceEquals(guide, Colony.Best)
            )
            {
                outcome = search.Search(Math.Max(20, PairsInASlice / (pairs + 300)));
                if (outcome == PairSearch.Outcome.Searching)
                    yield return null;
            }
            if (outcome == PairSearch.Outcome.Exhausted)
                model.RaiseBound(cost);
            patience = outcome == PairSearch.Outcome.Found ? FirstPatience : patience * 1.1;
            yield return outcome == PairSearch.Outcome.Found ? model.Priced(search.Solution) : null;
        }
    }

    /// <summary>Each operation's turn on its machine and in its job.</summary>
    private int[] Turns(int[] items)
    {
        int[] turns = new int[2 * model.Count];
        int[] taken = new int[model.Users.Length];
        foreach (var item in model.ByStart(items))
            (turns[2 * item], turns[2 * item + 1]) = (taken[model.MachineOf[item]]++, taken[model.JobOf[item]]++);
        return turns;
    }

    /// <summary>A blend of the parents' ranks keeps every order on which they agree.</summary>
    private int[] Breed((int[] One, int[] Other) parents)
    {
        int[] one = model.ByStart(parents.One).Positions();
        int[] other = model.ByStart(parents.Other).Positions();
        var share = Rng.Between(0.3, 0.5);
        double[] ranks = [.. one.Zip(other, (mine, theirs) => double.Lerp(mine, theirs, share))];
        var trails = (PositionTrails)Colony.Trails;
        var column = new float[trails.RowOf(model.Count - 1) + 1];
        for (var moves = Rng.Next(3); moves > 0; moves--)
        {
            var item = Rng.Next(model.Count);
            for (var row = 0; row < column.Length; row++)
                column[row] = trails.Weights(row)[item];
            ranks[item] =
                (ChoiceRule.RandomProportional.Pick(column, Rng) + Rng.NextDouble()) * model.Count / column.Length;
        }
        return model.Graph.Follow(Sequences.Ranked(model.Count, item => ranks[item]));
    }
}
