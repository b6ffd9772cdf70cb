using Dispatch.Contracts;

namespace Dispatch.Solving;

/// <summary>Chooses when the work of each step of a route starts.</summary>
internal static class Timetable
{
    private const long MostCells = 30_000_000;

    /// <summary>For a route that keeps its windows: it ends as early as it can, and starts as late as that allows. Null if it misses one.</summary>
    public static long[]? Tightest(VroomCall[] calls)
    {
        var early = (long)calls[0].Windows[0].From;
        if (Earliest(calls, early) is not [.., var end])
            return null;
        for (var late = end; early < late; )
        {
            var middle = early + (late - early + 1) / 2;
            if (Earliest(calls, middle)?[^1] == end)
                early = middle;
            else
                late = middle - 1;
        }
        return Earliest(calls, early);
    }

    /// <summary>
    /// For any route: the least earliness and lateness in all, then the shortest route, then the earliest starts. Null if the steps' own bounds cannot be met.
    /// Less the work and driving before it, each start is at least the one before, and at best puts some step on the edge of a window.
    /// Dynamic programming picks among those values.
    /// </summary>
    public static long[]? LeastViolating(VroomCall[] calls, string path)
    {
        var offsets = new long[calls.Length];
        for (var at = 1; at < calls.Length; at++)
            offsets[at] = offsets[at - 1] + calls[at - 1].Work + (calls[at].Break is null ? calls[at].Leg.Time : 0);
        long[] shifts =
        [
            .. calls
                .SelectMany(
                    (call, at) =>
                        Edges(call).SelectMany(edge => new[] { edge - offsets[at], edge - offsets[at] - Leeway(call) })
                )
                .Append(0)
                .Where(shift => shift >= 0)
                .Distinct()
                .Order(),
        ];
        if ((long)shifts.Length * calls.Sum(call => call.Windows.Length) > MostCells)
            throw new InputException(path, $"{calls.Length} steps with this many windows are too many for plan mode");

        var costs = new (double Violation, double Span, double Starts)[shifts.Length];
        var came = new int[calls.Length][];
        for (var at = 0; at < calls.Length; at++)
        {
            came[at] = new int[shifts.Length];
            var least = costs[0];
            var cheapest = 0;
            for (var choice = 0; choice < shifts.Length; choice++)
            {
                if (costs[choice].CompareTo(least) < 0)
                {
                    least = costs[choice];
                    cheapest = choice;
                }
                var (start, violation) = Nearest(
                    calls[at],
                    shifts[choice] + offsets[at],
                    shifts[choice] + offsets[at] + Leeway(calls[at])
                );
                var span =
                    at == 0 ? -start
                    : at == calls.Length - 1 ? start
                    : 0;
                (costs[choice], came[at][choice]) = (
                    (least.Violation + violation, least.Span + span, least.Starts + start),
                    cheapest
                );
            }
        }
        var chosen = Array.IndexOf(costs, costs.Min());
        if (costs[chosen].Violation == double.PositiveInfinity)
            return null;
        var picks = new long[calls.Length];
        for (var at = calls.Length - 1; at >= 0; chosen = came[at--][chosen])
            picks[at] = shifts[chosen] + offsets[at];

        var starts = new long[calls.Length];
        for (var at = 0; at < calls.Length; at++)
        {
            // Only two breaks on one leg can get in each other's way.
            (starts[at], var violation) = Nearest(
                calls[at],
                Math.Max(picks[at], at == 0 ? 0 : starts[at - 1] + calls[at - 1].Work),
                picks[at] + Leeway(calls[at])
            );
            if (violation == double.PositiveInfinity)
                return null;
        }
        return starts;
    }

    private static long[]? Earliest(VroomCall[] calls, long departure)
    {
        var starts = new long[calls.Length];
        long free = departure;
        long driven = 0;
        foreach (var (at, call) in calls.Index())
        {
            var ready = call.Break is null ? free + Math.Max(0, call.Leg.Time - driven) : free;
            if (Array.FindIndex(call.Windows, window => ready <= window.To) is not (>= 0 and var open))
                return null;
            starts[at] = Math.Max(ready, (long)call.Windows[open].From);
            free = starts[at] + call.Work;
            driven = call.Break is null ? 0 : driven + starts[at] - ready;
        }
        return starts;
    }

    /// <summary>A break may come anywhere along its leg.</summary>
    private static long Leeway(VroomCall call) => call.Break is null ? 0 : call.Leg.Time;

    private static IEnumerable<long> Edges(VroomCall call) =>
        call
            .Windows.Append(VroomCalls.Scaled(call.Step.Bounds))
            .SelectMany(window => new[] { window.From, window.To })
            .Where(double.IsFinite)
            .Select(edge => (long)edge);

    /// <summary>The earliest start between two times that is nearest to a window, and by how much it misses that.</summary>
    private static (long Start, double Violation) Nearest(VroomCall call, long earliest, long latest)
    {
        var bounds = VroomCalls.Scaled(call.Step.Bounds);
        double from = Math.Max(earliest, bounds.From);
        double to = Math.Min(latest, bounds.To);
        (long Start, double Violation) best = (earliest, double.PositiveInfinity);
        if (from > to)
            return best;
        foreach (var window in call.Windows)
        {
            var start = Math.Clamp(window.From, from, to);
            var violation = Math.Max(0, Math.Max(window.From - start, start - window.To));
            if (violation < best.Violation)
                best = ((long)start, violation);
        }
        return best;
    }
}
