using System.Runtime.CompilerServices;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>A stretch of time with one speed factor. It includes its start and not its end.</summary>
internal readonly record struct SpeedPeriod(double From, double To, double Factor);

/// <summary>A speed profile as periods on the Unix clock. A daily one is laid out for each day that is asked about. Not thread-safe.</summary>
internal sealed class SpeedTimeline
{
    private const int Day = 86_400;
    private const int CachedDays = 16;
    private const int Quarter = 900;
    private readonly SpeedStep[] steps;
    private readonly TimeZoneInfo zone;
    private readonly SpeedPeriod[]?[] days = new SpeedPeriod[CachedDays][];
    private SpeedPeriod[] periods;
    private int last;

    public SpeedTimeline(SpeedStep[] steps, TimeZoneInfo zone)
    {
        this.steps = steps;
        this.zone = zone;
        IsDaily = steps is [{ Daily: true }, ..];
        periods = IsDaily
            ? LayOut(0)
            : Between([new SpeedStep(double.NegativeInfinity, 1), .. steps], double.PositiveInfinity);
    }

    public bool IsDaily { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly SpeedPeriod At(double time)
    {
        ref readonly var recent = ref periods[last];
        return ref time >= recent.From && time < recent.To ? ref recent : ref Find(time);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ref readonly SpeedPeriod Find(double time)
    {
        if (IsDaily && (time < periods[0].From || time >= periods[^1].To))
        {
            var day = (long)Math.Floor(time / Day);
            if (time < day * (double)Day)
                day--;
            ref var cached = ref days[day & (CachedDays - 1)];
            if (cached?[0].From != day * (double)Day)
                cached = LayOut(day);
            periods = cached;
        }
        int low = 0;
        int high = periods.Length - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (time < periods[middle].To)
                high = middle;
            else
                low = middle + 1;
        }
        return ref periods[last = low];
    }

    /// <summary>
    /// One UTC day. Clocks change on a quarter of an hour, so within one the local time runs evenly:
    /// a skipped hour's steps are skipped, and a repeated hour's repeat.
    /// </summary>
    private SpeedPeriod[] LayOut(long day)
    {
        List<SpeedStep> changes = [];
        for (var start = day * (double)Day; start < (day + 1) * (double)Day; start += Quarter)
        {
            var local = ((start + zone.GetUtcOffset(Times.ToUtc(start)).TotalSeconds) % Day + Day) % Day;
            var current = Array.FindLastIndex(steps, step => step.From <= local);
            Change(start, steps[current < 0 ? ^1 : current].Factor);
            for (var next = current + 1; next < steps.Length && steps[next].From < local + Quarter; next++)
                Change(start + steps[next].From - local, steps[next].Factor);
        }
        return Between(changes, (day + 1) * (double)Day);

        void Change(double time, double factor)
        {
            if (changes.Count == 0 || changes[^1].Factor != factor)
                changes.Add(new SpeedStep(time, factor));
        }
    }

    private static SpeedPeriod[] Between(List<SpeedStep> changes, double end) =>
        [
            .. changes.Select(
                (step, at) =>
                    new SpeedPeriod(step.From, at + 1 < changes.Count ? changes[at + 1].From : end, step.Factor)
            ),
        ];
}
