using Dispatch.Colony;

namespace Dispatch.Live;

/// <summary>
/// Anneals many futures side by side until they agree on which known orders leave now. Each future, alone, would decide with hindsight.
/// So each pays a price for sending an order, learnt as it goes: raised where it sends what the others hold, and lowered where it holds
/// what they send (Rockafellar and Wets's progressive hedging). A future's learnt price is what that order is worth to it, so one that
/// would lose much outweighs several that would gain little. A pull towards the majority grows as they cool, and settles the rest.
/// </summary>
internal sealed class Consensus(Outline outline, Future[] futures, int threads)
{
    private const int AntsInATurn = 200;

    // In units of what an order costs on average: the temperatures, the most that a price can move in a whole round, and the pull at its end.
    private const double Hot = 0.6;
    private const double Cold = 0.05;
    private const double Learning = 3;
    private const double Pull = 1;

    /// <summary>A future plans its later waves with a hindsight that the fleet will not have, so sending an order now earns this much.</summary>
    private const double Hindsight = 0.03;
    private readonly float[][] learnt = [.. futures.Select(_ => new float[outline.Known.Length])];

    /// <summary>For each known order, the share of the futures that send it now.</summary>
    private readonly float[] sent = new float[outline.Known.Length];
    private double unit;
    private double priced;
    private int built;
    private int turn;

    /// <summary>Carries on until this <paramref name="share"/> of the budget is spent, and then returns true; or until the budget asks for a pause.</summary>
    public bool Run(Budget budget, double share)
    {
        for (; built < futures.Length; built++)
        {
            if (budget.ShouldPause?.Invoke() == true)
                return false;
            unit += futures[built].Build() / futures.Length;
        }
        for (double progress; (progress = budget.Progress / share) < 1; )
        {
            if (budget.ShouldPause?.Invoke() == true)
                return false;
            if (turn == 0)
                SetPrices(progress);
            var first = turn;
            var count = Math.Min(threads, futures.Length - turn);
            var temperature = unit * Hot * Math.Pow(Cold / Hot, progress);
            if (count == 1)
                futures[first].Run(AntsInATurn, temperature);
            else
                Parallel.For(first, first + count, at => futures[at].Run(AntsInATurn, temperature));
            budget.Spend(count * AntsInATurn);
            turn = (turn + count) % futures.Length;
        }
        return true;
    }

    /// <summary>The known orders that wait, in the future that is nearest to the others. A vote for each order could give a set that fits no routes.</summary>
    public IEnumerable<string> Postponed()
    {
        Poll();
        var typical = futures.MinBy(future =>
            sent.Select((share, order) => future.Routes.LeavesNow(order) ? 1 - share : share).Sum()
        )!;
        return outline.Ids.Where((_, order) => !typical.Routes.LeavesNow(order));
    }

    private void Poll()
    {
        for (var order = 0; order < sent.Length; order++)
        {
            var votes = 0;
            foreach (var future in futures)
                votes += future.Routes.LeavesNow(order) ? 1 : 0;
            sent[order] = (float)votes / futures.Length;
        }
    }

    private void SetPrices(double progress)
    {
        Poll();
        float step = (float)(unit * Learning * (progress - priced));
        float pull = (float)(unit * Pull * progress * progress);
        priced = progress;
        foreach (var (future, prices) in futures.Zip(learnt))
        {
            for (var order = 0; order < sent.Length; order++)
            {
                prices[order] += step * ((future.Routes.LeavesNow(order) ? 1 : 0) - sent[order]);
                future.Routes.Prices[order] = prices[order] + pull * (1 - 2 * sent[order]) - (float)(unit * Hindsight);
            }
        }
    }
}
