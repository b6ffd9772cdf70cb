using Dispatch.Colony;

namespace Dispatch.Live.Futures;

/// <summary>
/// Anneals many futures side by side until they agree on which known orders leave now, after Rockafellar and Wets's
/// progressive hedging.
/// </summary>
/// <remarks>
/// Each future, alone, would decide with hindsight. So each pays a price for sending an order, learnt as it goes:
/// raised where it sends what the others hold, and lowered where it holds what they send. A future's learnt price is
/// what that order is worth to it, so one that would lose much outweighs several that would gain little. A pull towards
/// the majority grows as the temperature falls, and settles the rest.
/// </remarks>
internal sealed class ProgressiveHedging(FutureProblem problem, Future[] futures, int threads)
{
    private const int AntsPerTurn = 200;

    // The constants below are in units of what an order costs on average.
    private const double FirstTemperature = 0.6;
    private const double LastTemperature = 0.05;

    /// <summary>The most that a learnt price can move in a whole round.</summary>
    private const double LearningRate = 3;

    /// <summary>The pull towards the majority at the end of a round.</summary>
    private const double LastPull = 1;

    /// <summary>
    /// A future plans its later waves with a hindsight that the fleet will not have, so sending an order now earns this
    /// much.
    /// </summary>
    private const double HindsightBonus = 0.03;

    /// <summary>By future, and then by known order.</summary>
    private readonly float[][] learntPrices = [.. futures.Select(_ => new float[problem.Known.Length])];

    /// <summary>For each known order, the share of the futures that send it now.</summary>
    private readonly float[] shareSending = new float[problem.Known.Length];

    private double meanOrderCost;
    private double progressWhenPriced;
    private int futuresBuilt;
    private int nextFuture;

    /// <summary>
    /// Carries on until this <paramref name="share"/> of the budget is spent, and then returns true; or until the
    /// budget asks for a pause.
    /// </summary>
    public bool Run(Budget budget, double share)
    {
        for (; futuresBuilt < futures.Length; futuresBuilt++)
        {
            if (budget.ShouldPause?.Invoke() == true)
                return false;
            meanOrderCost += futures[futuresBuilt].Build() / futures.Length;
        }

        for (var progress = budget.Progress / share; progress < 1; progress = budget.Progress / share)
        {
            if (budget.ShouldPause?.Invoke() == true)
                return false;
            if (nextFuture == 0)
                UpdatePrices(progress);
            AnnealNextFutures(budget, progress);
        }
        return true;
    }

    /// <summary>
    /// The known orders that wait, in the future that is nearest to the others. A vote for each order could give a set
    /// that fits no routes.
    /// </summary>
    public IEnumerable<string> Postponed()
    {
        CountVotes();
        var typical = futures.MinBy(DisagreementOf)!;
        return problem.Ids.Where((_, order) => !typical.Routes.LeavesNow(order));
    }

    private float DisagreementOf(Future future) =>
        shareSending.Select((share, order) => future.Routes.LeavesNow(order) ? 1 - share : share).Sum();

    /// <summary>Gives one turn to as many futures as there are threads.</summary>
    private void AnnealNextFutures(Budget budget, double progress)
    {
        var first = nextFuture;
        var count = Math.Min(threads, futures.Length - first);
        var temperature = meanOrderCost * FirstTemperature * Math.Pow(LastTemperature / FirstTemperature, progress);
        if (count == 1)
            futures[first].Run(AntsPerTurn, temperature);
        else
            Parallel.For(first, first + count, at => futures[at].Run(AntsPerTurn, temperature));

        budget.Spend(count * AntsPerTurn);
        nextFuture = (first + count) % futures.Length;
    }

    private void CountVotes()
    {
        for (var order = 0; order < shareSending.Length; order++)
        {
            var votes = 0;
            foreach (var future in futures)
                votes += future.Routes.LeavesNow(order) ? 1 : 0;
            shareSending[order] = (float)votes / futures.Length;
        }
    }

    private void UpdatePrices(double progress)
    {
        CountVotes();
        var step = (float)(meanOrderCost * LearningRate * (progress - progressWhenPriced));
        var pull = (float)(meanOrderCost * LastPull * progress * progress);
        var bonus = (float)(meanOrderCost * HindsightBonus);
        progressWhenPriced = progress;

        foreach (var (future, learnt) in futures.Zip(learntPrices))
        {
            for (var order = 0; order < shareSending.Length; order++)
            {
                var vote = future.Routes.LeavesNow(order) ? 1 : 0;
                learnt[order] += step * (vote - shareSending[order]);
                future.Routes.Prices[order] = learnt[order] + pull * (1 - 2 * shareSending[order]) - bonus;
            }
        }
    }
}
