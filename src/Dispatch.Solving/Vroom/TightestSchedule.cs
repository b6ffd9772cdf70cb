namespace Dispatch.Solving.Vroom;

/// <summary>
/// Chooses when each step starts, for a route that keeps its windows. The route ends as early as it can, and leaves as
/// late as that allows.
/// </summary>
internal static class TightestSchedule
{
    /// <summary>Each step's start, or null if the route misses a window.</summary>
    public static long[]? Find(ScaledStep[] steps)
    {
        var departure = (long)steps[0].Windows[0].From;
        if (EarliestStarts(steps, departure) is not [.., var earliestEnd])
            return null;

        // Leaving later never ends earlier, so a binary search finds the latest departure.
        var latestPossible = earliestEnd;
        while (departure < latestPossible)
        {
            var middle = departure + (latestPossible - departure + 1) / 2;
            if (EarliestStarts(steps, middle)?[^1] == earliestEnd)
                departure = middle;
            else
                latestPossible = middle - 1;
        }
        return EarliestStarts(steps, departure);
    }

    /// <summary>
    /// The vehicle drives on while it waits for a break's window, which shortens the rest of the leg.
    /// </summary>
    private static long[]? EarliestStarts(ScaledStep[] steps, long departure)
    {
        var starts = new long[steps.Length];
        var freeAt = departure;
        long timeIntoLeg = 0;
        foreach (var (at, step) in steps.Index())
        {
            var ready = step.IsBreak ? freeAt : freeAt + Math.Max(0, step.Leg.Time - timeIntoLeg);
            var firstOpen = Array.FindIndex(step.Windows, window => ready <= window.To);
            if (firstOpen < 0)
                return null;

            starts[at] = Math.Max(ready, (long)step.Windows[firstOpen].From);
            freeAt = starts[at] + step.Work;
            timeIntoLeg = step.IsBreak ? timeIntoLeg + starts[at] - ready : 0;
        }
        return starts;
    }
}
