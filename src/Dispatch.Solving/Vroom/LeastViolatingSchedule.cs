using Dispatch.Contracts.Reading;

namespace Dispatch.Solving.Vroom;

/// <summary>
/// Chooses when each step starts, for any route: the least earliness and lateness in all, then the shortest route, then
/// the earliest starts.
/// A step's offset is the work and driving before it, and its lag is the rest of its start time. Lags never fall along
/// a route, and at best each puts some step on the edge of a window. Dynamic programming picks among those values.
/// </summary>
internal static class LeastViolatingSchedule
{
    /// <summary>Lags times windows, which bounds both the time and the memory.</summary>
    private const long MostCells = 30_000_000;

    /// <summary>
    /// Each step's start, or null if the steps' own bounds cannot be met. A route that is too large is an error at
    /// <paramref name="path"/>.
    /// </summary>
    public static long[]? Find(ScaledStep[] steps, string path)
    {
        var offsets = Offsets(steps);
        var lags = CandidateLags(steps, offsets);
        if ((long)lags.Length * steps.Sum(step => step.Windows.Length) > MostCells)
            throw new InputException(path, $"{steps.Length} steps with this many windows are too many for plan mode");

        var readyTimes = ChooseReadyTimes(steps, offsets, lags);
        return readyTimes is null ? null : StartsFrom(steps, readyTimes);
    }

    private static long[] Offsets(ScaledStep[] steps)
    {
        var offsets = new long[steps.Length];
        for (var at = 1; at < steps.Length; at++)
            offsets[at] = offsets[at - 1] + steps[at - 1].Work + (steps[at].IsBreak ? 0 : steps[at].Leg.Time);
        return offsets;
    }

    /// <summary>In rising order.</summary>
    private static long[] CandidateLags(ScaledStep[] steps, long[] offsets)
    {
        HashSet<long> lags = [0];
        foreach (var (at, step) in steps.Index())
        {
            foreach (var edge in WindowEdges(step))
            {
                lags.Add(edge - offsets[at]);
                lags.Add(edge - offsets[at] - Leeway(step));
            }
        }
        return [.. lags.Where(lag => lag >= 0).Order()];
    }

    /// <summary>Each step's offset plus its best lag, or null if no lags meet the steps' own bounds.</summary>
    private static long[]? ChooseReadyTimes(ScaledStep[] steps, long[] offsets, long[] lags)
    {
        var penalties = new Penalty[lags.Length];
        var previousChoices = new int[steps.Length][];
        for (var at = 0; at < steps.Length; at++)
            previousChoices[at] = AddStep(steps, at, offsets[at], lags, penalties);

        var chosen = Array.IndexOf(penalties, penalties.Min());
        if (penalties[chosen].Violation == double.PositiveInfinity)
            return null;

        var readyTimes = new long[steps.Length];
        for (var at = steps.Length - 1; at >= 0; at--)
        {
            readyTimes[at] = lags[chosen] + offsets[at];
            chosen = previousChoices[at][chosen];
        }
        return readyTimes;
    }

    /// <summary>
    /// Extends the least penalty for each lag by one more step. Returns, for each, the lag that the step before then
    /// has.
    /// </summary>
    private static int[] AddStep(ScaledStep[] steps, int at, long offset, long[] lags, Penalty[] penalties)
    {
        var step = steps[at];
        var previousChoices = new int[lags.Length];
        var least = penalties[0];
        var leastChoice = 0;
        for (var choice = 0; choice < lags.Length; choice++)
        {
            if (penalties[choice].CompareTo(least) < 0)
            {
                least = penalties[choice];
                leastChoice = choice;
            }

            var ready = lags[choice] + offset;
            var (start, violation) = NearestStart(step, ready, ready + Leeway(step));
            var duration = least.Duration;
            if (at == 0)
                duration -= start;
            else if (at == steps.Length - 1)
                duration += start;
            penalties[choice] = new Penalty(least.Violation + violation, duration, least.SumOfStarts + start);
            previousChoices[choice] = leastChoice;
        }
        return previousChoices;
    }

    private static long[]? StartsFrom(ScaledStep[] steps, long[] readyTimes)
    {
        var starts = new long[steps.Length];
        long freeAt = 0;
        foreach (var (at, step) in steps.Index())
        {
            // Only two breaks on one leg can get in each other's way.
            var (start, violation) = NearestStart(
                step,
                Math.Max(readyTimes[at], freeAt),
                readyTimes[at] + Leeway(step)
            );
            if (violation == double.PositiveInfinity)
                return null;
            starts[at] = start;
            freeAt = start + step.Work;
        }
        return starts;
    }

    /// <summary>A break may come anywhere along its leg.</summary>
    private static long Leeway(ScaledStep step) => step.IsBreak ? step.Leg.Time : 0;

    private static IEnumerable<long> WindowEdges(ScaledStep step)
    {
        var edges = step.Windows.Append(step.Bounds).SelectMany(window => new[] { window.From, window.To });
        return edges.Where(double.IsFinite).Select(edge => (long)edge);
    }

    /// <summary>
    /// The earliest start between two times that is nearest to a window, and by how much it misses that. The violation
    /// is infinite if the step's own bounds allow no such start.
    /// </summary>
    private static (long Start, double Violation) NearestStart(ScaledStep step, long earliest, long latest)
    {
        var bounds = step.Bounds;
        var from = Math.Max(earliest, bounds.From);
        var to = Math.Min(latest, bounds.To);
        (long Start, double Violation) best = (earliest, double.PositiveInfinity);
        if (from > to)
            return best;

        foreach (var window in step.Windows)
        {
            var start = Math.Clamp(window.From, from, to);
            var violation = Math.Max(0, Math.Max(window.From - start, start - window.To));
            if (violation < best.Violation)
                best = ((long)start, violation);
        }
        return best;
    }

    /// <summary>What a schedule is compared by, the weightiest first.</summary>
    private readonly record struct Penalty(double Violation, double Duration, double SumOfStarts) : IComparable<Penalty>
    {
        public int CompareTo(Penalty other) =>
            (Violation, Duration, SumOfStarts).CompareTo((other.Violation, other.Duration, other.SumOfStarts));
    }
}
