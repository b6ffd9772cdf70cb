using System.Runtime.CompilerServices;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Tardiness;

/// <summary>
/// Dynasearch (Congram, Potts and van de Velde): each pass finds, by dynamic programming, the best set of moves on
/// segments that do not overlap. A move interchanges a segment's ends or, with <paramref name="inserts"/>, takes one
/// end to the other (Grosso, Della Croce and Tadei).
/// </summary>
internal sealed class Dynasearch(TardinessModel model, bool inserts)
{
    private const int JobsPerClockCheck = 64;

    /// <summary>By position.</summary>
    private readonly DueJob[] jobs = new DueJob[model.Count];

    // Sums over the jobs before each position: time, cost, and the weight of those that any delay makes more costly.
    private readonly long[] starts = new long[model.Count + 1];
    private readonly long[] costs = new long[model.Count + 1];
    private readonly long[] lateWeights = new long[model.Count + 1];

    /// <summary>For each position, what the jobs after it gain if its job goes behind them.</summary>
    private readonly long[] advanceGains = new long[model.Count];

    // For each position, the best gain among the jobs before it, and the last segment of the moves that make it.
    private readonly long[] gains = new long[model.Count + 1];
    private readonly (int First, Move Move)[] choices = new (int, Move)[model.Count + 1];

    private enum Move
    {
        None,
        Interchange,
        FirstToEnd,
        LastToStart,
    }

    /// <summary>
    /// Improves a part of a sequence that begins at the time <paramref name="start"/>, and returns the gain.
    /// </summary>
    public long Descend(Span<int> items, long start, Func<bool> isOver)
    {
        long total = 0;
        while (true)
        {
            var gain = Pass(items, start, isOver);
            if (gain <= 0)
                return total;
            total += gain;
        }
    }

    /// <summary>
    /// Makes the best set of moves, and returns its gain. If time runs out, that is the best among the jobs so far.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Pass(Span<int> items, long start, Func<bool> isOver)
    {
        starts[0] = start;
        var done = 0;
        for (; done < items.Length; done++)
        {
            if (done % JobsPerClockCheck == JobsPerClockCheck - 1 && isOver())
                break;
            Append(done, model.Jobs[items[done]]);
            ChooseMoveEndingAt(done);
        }

        MakeChosenMoves(items[..done]);
        return gains[done];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int position, DueJob job)
    {
        var end = starts[position] + job.Duration;
        jobs[position] = job;
        starts[position + 1] = end;
        costs[position + 1] = costs[position] + job.CostAt(end);
        lateWeights[position + 1] = lateWeights[position] + (end >= job.Due ? job.Weight : 0);
        advanceGains[position] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeChosenMoves(Span<int> items)
    {
        for (var end = items.Length; end > 0; end = choices[end].First)
        {
            var (first, move) = choices[end];
            if (move == Move.Interchange)
                items.Swap(first, end - 1);
            else if (move == Move.FirstToEnd)
                items.Move(first, end - 1);
            else if (move == Move.LastToStart)
                items.Move(end - 1, first);
        }
    }

    /// <summary>
    /// One step of the dynamic program: tries each segment that ends here, after the best moves before it. The
    /// segment's first job is its head, and its last its tail.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseMoveEndingAt(int last)
    {
        var tail = jobs[last];
        var end = starts[last + 1];
        var tailCost = costs[last + 1] - costs[last];
        var best = gains[last];
        var choice = (First: last, Move: Move.None);
        long delayCost = 0;

        // No move that ends on a punctual job beats an insertion that stops short of it.
        var isWorthTrying = tailCost > 0 || !inserts;
        for (var first = isWorthTrying ? last - 1 : -1; first >= 0; first--)
        {
            var head = jobs[first];
            var headCost = costs[first + 1] - costs[first];
            var headGain = headCost - head.CostAt(end);
            var tailGain = tailCost - tail.CostAt(starts[first] + tail.Duration);
            var gainBefore = gains[first];
            if (inserts)
            {
                var advanceGain = advanceGains[first] + tailCost - tail.CostAt(end - head.Duration);
                advanceGains[first] = advanceGain;
                delayCost += head.CostAt(starts[first + 1] + tail.Duration) - headCost;
                Consider(gainBefore + headGain + advanceGain, first, Move.FirstToEnd, ref best, ref choice);
                Consider(gainBefore + tailGain - delayCost, first, Move.LastToStart, ref best, ref choice);
            }

            // The jobs in between gain at most what the late ones would if they stayed late,
            // and never more than they cost.
            var shift = tail.Duration - head.Duration;
            var gainOfEnds = gainBefore + headGain + tailGain;
            var gain = gainOfEnds + costs[last] - costs[first + 1];
            if (gainOfEnds - shift * (lateWeights[last] - lateWeights[first + 1]) <= best || gain <= best)
                continue;

            for (var at = first + 1; at < last && gain > best; at++)
                gain -= jobs[at].CostAt(starts[at + 1] + shift);
            Consider(gain, first, Move.Interchange, ref best, ref choice);
        }

        gains[last + 1] = best;
        choices[last + 1] = choice;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Consider(long gain, int first, Move move, ref long best, ref (int First, Move Move) choice)
    {
        if (gain > best)
        {
            best = gain;
            choice = (first, move);
        }
    }
}
