using System.Runtime.CompilerServices;

namespace Dispatch.Scheduling;

/// <summary>
/// Dynasearch (Congram, Potts and van de Velde): each pass finds, by dynamic programming, the best set of moves on stretches that do not overlap.
/// A move interchanges a stretch's ends or, with <paramref name="inserts"/>, takes one end to the other (Grosso, Della Croce and Tadei).
/// </summary>
internal sealed class Dynasearch(TardinessModel model, bool inserts)
{
    private readonly DueJob[] jobs = new DueJob[model.Count];

    // Sums over the jobs before each position: time, cost, and the weight of those that any delay makes dearer.
    private readonly long[] starts = new long[model.Count + 1];
    private readonly long[] costs = new long[model.Count + 1];
    private readonly long[] lateWeights = new long[model.Count + 1];

    /// <summary>For each position, what the jobs after it gain if its job goes behind them; and the best gain among the jobs before it.</summary>
    private readonly long[] relief = new long[model.Count];
    private readonly long[] gains = new long[model.Count + 1];
    private readonly (int From, Move Move)[] choices = new (int, Move)[model.Count + 1];

    private enum Move
    {
        None,
        Interchange,
        Later,
        Earlier,
    }

    /// <summary>Improves a part of a sequence that begins at <paramref name="start"/>, and returns the gain.</summary>
    public long Descend(Span<int> items, long start, Func<bool> isOver)
    {
        long total = 0;
        while (Pass(items, start, isOver) is > 0 and var gain)
            total += gain;
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Pass(Span<int> items, long start, Func<bool> isOver)
    {
        starts[0] = start;
        var done = 0;
        for (; done < items.Length && (done % 64 != 63 || !isOver()); done++)
        {
            var job = jobs[done] = model.Jobs[items[done]];
            var end = starts[done + 1] = starts[done] + job.Duration;
            (costs[done + 1], lateWeights[done + 1], relief[done]) = (
                costs[done] + job.CostAt(end),
                lateWeights[done] + (end >= job.Due ? job.Weight : 0),
                0
            );
            ChooseEndingAt(done);
        }
        for (var after = done; after > 0; after = choices[after].From)
        {
            var (first, move) = choices[after];
            if (move == Move.Interchange)
                items.Swap(first, after - 1);
            else if (move == Move.Later)
                items.Move(first, after - 1);
            else if (move == Move.Earlier)
                items.Move(after - 1, first);
        }
        return gains[done];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseEndingAt(int last)
    {
        var tail = jobs[last];
        long end = starts[last + 1];
        long tailCost = costs[last + 1] - costs[last];
        long best = gains[last];
        long delay = 0;
        var choice = (last, Move.None);
        // No move that ends on a punctual job beats an insertion that stops short of it.
        for (var first = tailCost > 0 || !inserts ? last - 1 : -1; first >= 0; first--)
        {
            var head = jobs[first];
            var headCost = costs[first + 1] - costs[first];
            long headGain = headCost - head.CostAt(end);
            long tailGain = tailCost - tail.CostAt(starts[first] + tail.Duration);
            long before = gains[first];
            if (inserts)
            {
                var later = before + headGain + (relief[first] += tailCost - tail.CostAt(end - head.Duration));
                var earlier = before + tailGain - (delay += head.CostAt(starts[first + 1] + tail.Duration) - headCost);
                if (later > best)
                {
                    best = later;
                    choice = (first, Move.Later);
                }
                if (earlier > best)
                {
                    best = earlier;
                    choice = (first, Move.Earlier);
                }
            }
            // The jobs in between gain at most what the late ones would if they stayed late, and never more than they cost.
            long shift = tail.Duration - head.Duration;
            long ends = before + headGain + tailGain;
            long between = costs[last] - costs[first + 1];
            if (ends - shift * (lateWeights[last] - lateWeights[first + 1]) <= best || ends + between <= best)
                continue;
            var gain = ends + between;
            for (var at = first + 1; at < last && gain > best; at++)
                gain -= jobs[at].CostAt(starts[at + 1] + shift);
            if (gain > best)
            {
                best = gain;
                choice = (first, Move.Interchange);
            }
        }
        gains[last + 1] = best;
        choices[last + 1] = choice;
    }
}
