using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>
/// The <c>auto</c> ant. It starts between two elite schedules, moves a few operations to where the trails draw them, and runs a tabu search.
/// In a shop that is small enough, some slices go to backtracking instead, guided by the best schedule.
/// </summary>
internal sealed class ShopTabuAnt(ShopModel model, Rng rng) : RoamingAnt(model, rng)
{
    private const int OperationsInASlice = 200_000, PairsInASlice = 300_000;

    protected override IEnumerable<Candidate?> Roam()
    {
        var pairs = PairSearch.PairsIn(model);
        var isOpen = model.JobOf.Any(job => !model.IsChain[job]);
        var share = Knob.Get("ps", isOpen ? pairs <= 2000 ? 0.7 : pairs <= 10_000 ? 0.2 : 0 : pairs <= 1100 ? 0.15 : 0);
        using IEnumerator<Candidate?> tabu = Tabu().GetEnumerator(), backtracking = Backtrack((int)pairs).GetEnumerator();
        while ((Rng.Chance(share) ? backtracking : tabu) is var next && next.MoveNext()) yield return next.Current;
    }

    private static int Distance(int[] one, int[] other)
    {
        var sum = 0;
        for (var at = 0; at < one.Length; at++) sum += Math.Abs(one[at] - other[at]);
        return sum;
    }

    private IEnumerable<Candidate?> Tabu()
    {
        var (search, pool) = (new BlockSearch(model, Rng), new ElitePool((int)Knob.Get("jpop", 8), Knob.Get("jsp", 0.5), Turns, Distance));
        var steps = Math.Clamp(OperationsInASlice / model.Count, 10, 10 * model.Count);
        while (true)
        {
            search.Load(!pool.HasAsGoodAs(Colony.Best) ? Colony.Best.Items : pool.IsFull ? Breed(pool.Parents(Rng)) : Dispatcher.Dense(model, _ => Rng.Between(1, 1 + Knob.Get("jn", 0.5))));
            var (best, record) = (model.Priced(search.Best), search.BestCost);
            for (var idle = 0; idle < Knob.Get("jlen", 30) * model.Count; idle += steps)
            {
                search.Wander(steps);
                if (search.BestCost < record) (best, record, idle) = (model.Priced(search.Best), search.BestCost, -steps / 2);
                yield return best;
            }
            pool.Offer(best, Colony.Progress);
        }
    }

    /// <summary>Starts again after ever more failures, with what it has learnt of where they lie.</summary>
    private IEnumerable<Candidate?> Backtrack(int pairs)
    {
        var search = new PairSearch(model);
        for (var patience = Knob.Get("pp", 100); ;)
        {
            var (guide, cost) = (Colony.Best, model.CostOf(Colony.Best.Items));
            var outcome = search.Start(cost - 1, model.ByStart(guide.Items), Rng);
            while (outcome == PairSearch.Outcome.Searching && search.Failures < patience && ReferenceEquals(guide, Colony.Best))
            {
                outcome = search.Search(Math.Max(20, PairsInASlice / (pairs + 300)));
                if (outcome == PairSearch.Outcome.Searching) yield return null;
            }
            if (outcome == PairSearch.Outcome.Exhausted) model.RaiseBound(cost);
            patience = outcome == PairSearch.Outcome.Found ? Knob.Get("pp", 100) : patience * Knob.Get("pg", 1.1);
            yield return outcome == PairSearch.Outcome.Found ? model.Priced(search.Solution) : null;
        }
    }

    /// <summary>Each operation's turn on its machine and in its job.</summary>
    private int[] Turns(int[] items)
    {
        int[] turns = new int[2 * model.Count], taken = new int[model.Users.Length];
        foreach (var item in model.ByStart(items)) (turns[2 * item], turns[2 * item + 1]) = (taken[model.MachineOf[item]]++, taken[model.JobOf[item]]++);
        return turns;
    }

    /// <summary>A blend of the parents' ranks keeps every order on which they agree.</summary>
    private int[] Breed((int[] One, int[] Other) parents)
    {
        int[] one = model.ByStart(parents.One).Positions(), other = model.ByStart(parents.Other).Positions();
        var share = Rng.Between(Knob.Get("jb0", 0.3), Knob.Get("jb1", 0.5));
        double[] ranks = [.. one.Zip(other, (mine, theirs) => double.Lerp(mine, theirs, share))];
        var trails = (PositionTrails)Colony.Trails;
        var column = new float[trails.RowOf(model.Count - 1) + 1];
        for (var moves = (int)Knob.Get("jm", 3); moves > 0; moves--)
        {
            var item = Rng.Next(model.Count);
            for (var row = 0; row < column.Length; row++) column[row] = trails.Weights(row)[item];
            ranks[item] = (ChoiceRule.RandomProportional.Pick(column, Rng) + Rng.NextDouble()) * model.Count / column.Length;
        }
        return model.Graph.Follow(Sequences.Ranked(model.Count, item => ranks[item]));
    }
}
