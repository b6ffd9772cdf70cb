using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>
/// Times a leg by integrating speed along it (Ichoua, Gendreau and Potvin), so leaving later never arrives earlier.
/// It caches, so each thread has its own.
/// </summary>
internal sealed class LegTimer(RoadNetwork network)
{
    private SpeedTimeline[] timelines = [];
    private int[][]? classOfLeg;
    private int profileVersion = -1;

    public LegCache Cache { get; } = new(network);

    /// <summary><paramref name="seconds"/> is what the leg takes on an empty road. Infinity if it is closed for good.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Arrival(in Point from, in Point to, double seconds, double leave) =>
        network.VariesWithTime ? Integrate<Forward>(from, to, seconds, leave) : leave + seconds;

    /// <summary>The latest time to leave and still arrive by <paramref name="arrival"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LatestLeave(in Point from, in Point to, double seconds, double arrival) =>
        network.VariesWithTime ? -Integrate<Backward>(from, to, seconds, -arrival) : arrival - seconds;

    /// <summary>The first moment after <paramref name="time"/> at which some speed on the leg changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double NextChange(in Point from, in Point to, double time)
    {
        if (to.Row < 0)
            return double.PositiveInfinity;
        var next = TimelineOf(from, to).At(time).To;
        foreach (ref readonly var stretch in Cache.On(from, to))
        {
            var change = stretch.From > time ? stretch.From : stretch.Until;
            if (change > time && change < next)
                next = change;
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SpeedTimeline TimelineOf(in Point from, in Point to)
    {
        if (profileVersion != network.ProfileVersion)
            ReadProfiles();
        return timelines[classOfLeg is null ? 0 : classOfLeg[from.Row][to.Row]];
    }

    private void ReadProfiles()
    {
        var roads = network.Roads;
        timelines =
        [
            .. (roads.Classes?.Profiles ?? [roads.SpeedProfile]).Select(steps => new SpeedTimeline(steps, roads.Zone)),
        ];
        classOfLeg = roads.Classes?.OfLeg;
        profileVersion = network.ProfileVersion;
    }

    /// <summary>Steps from one change of speed to the next, in space or in time. Backwards, both are mirrored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Integrate<TDirection>(in Point from, in Point to, double seconds, double time)
        where TDirection : struct, IDirection
    {
        if (seconds == 0 || !double.IsFinite(time + seconds))
            return time + seconds;
        var timeline = TimelineOf(from, to);
        var stretches = Cache.On(from, to);
        var giveUp = timeline.IsDaily ? time + Roads.LongestDailyLeg : double.MaxValue;
        double done = 0;
        while (time <= giveUp)
        {
            var (profileEnd, speed) = TDirection.PeriodAt(timeline, time);
            double spaceEnd = 1;
            double timeEnd = double.PositiveInfinity;
            double jam = double.PositiveInfinity;
            double measured = double.PositiveInfinity;
            foreach (ref readonly var original in stretches)
            {
                var stretch = TDirection.See(original);
                if (stretch.End <= done || stretch.Until <= time)
                    continue;
                spaceEnd = double.MinNative(spaceEnd, stretch.Start > done ? stretch.Start : stretch.End);
                if (stretch.Start > done)
                    continue;
                timeEnd = double.MinNative(timeEnd, stretch.From > time ? stretch.From : stretch.Until);
                if (stretch.From > time)
                    continue;
                if (stretch.Measured)
                    measured = double.MinNative(measured, stretch.Factor);
                else
                    jam = double.MinNative(jam, stretch.Factor);
            }
            if (measured < double.PositiveInfinity)
                speed = measured;
            else if (jam > 0)
                timeEnd = double.MinNative(timeEnd, profileEnd);
            if (jam < double.PositiveInfinity)
                speed *= jam;

            var reached =
                speed == 0 && spaceEnd - done < Roads.Sliver ? time : time + (spaceEnd - done) * seconds / speed;
            if (reached <= timeEnd)
            {
                if (spaceEnd >= 1)
                    return reached;
                done = spaceEnd;
                time = reached;
            }
            else
            {
                done = done + (timeEnd - time) * speed / seconds;
                time = timeEnd;
                if (done >= 1)
                    return time;
            }
        }
        return double.PositiveInfinity;
    }

    private interface IDirection
    {
        static abstract (double End, double Factor) PeriodAt(SpeedTimeline timeline, double time);

        static abstract Stretch See(in Stretch stretch);
    }

    private readonly struct Forward : IDirection
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static (double End, double Factor) PeriodAt(SpeedTimeline timeline, double time)
        {
            ref readonly var period = ref timeline.At(time);
            return (period.To, period.Factor);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Stretch See(in Stretch stretch) => stretch;
    }

    private readonly struct Backward : IDirection
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static (double End, double Factor) PeriodAt(SpeedTimeline timeline, double time)
        {
            ref readonly var period = ref timeline.At(Math.BitDecrement(-time));
            return (-period.From, period.Factor);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Stretch See(in Stretch stretch) =>
            new(1 - stretch.End, 1 - stretch.Start, -stretch.Until, -stretch.From, stretch.Factor, stretch.Measured);
    }
}
