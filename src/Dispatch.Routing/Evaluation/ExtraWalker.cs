using System.Runtime.CompilerServices;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>
/// Prices the route of a vehicle with <see cref="ExtraRules"/>. Such a problem has no traffic, reloads, soft windows or commitments,
/// so cost does not depend on time, and one pass that keeps the earliest time for each number of breaks taken settles the rest.
/// </summary>
internal sealed class ExtraWalker(RouteModel model, LoadWalker loads)
{
    private int[] slots = [];
    private int[] takenBefore = [];
    private double[] earliest = [];
    private bool[] isLight = [];

    /// <summary>As <see cref="BreakPlacer.Slots"/>. Each break is on a leg, and so in an even slot.</summary>
    public ReadOnlySpan<int> Slots => slots;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Price Price(int route, ReadOnlySpan<int> nodes)
    {
        var duty = model.Duties[route];
        var sites = model.Sites;
        var metric = model.Metric;
        if (nodes.Length > duty.StopsLeft)
            return Routing.Price.Impossible;
        var rules = duty.Extra!;
        var count = duty.Breaks.Length;
        var legs = nodes.Length + 1;
        var own = rules.Legs;
        var type = rules.Type ?? 0;
        var pace = 1 / duty.Duty.Vehicle.SpeedFactor;
        var times = Begin(duty, nodes);
        double driving = 0;
        double distance = 0;
        double work = 0;
        double listed = 0;
        for (int leg = 0, previous = model.Routes[route].Start; leg < legs; leg++)
        {
            var node = leg < nodes.Length ? nodes[leg] : model.Routes[route].End;
            ref readonly Point from = ref sites[previous].Point;
            ref readonly Point to = ref sites[node].Point;
            var isOwn = own is not null && to.Row >= 0;
            var length = isOwn ? own!.Durations[from.Row][to.Row] : metric.Length(from, to);
            distance += isOwn ? own!.Distances?[from.Row][to.Row] ?? 0 : metric.Distance(from, to, length);
            listed += isOwn ? own!.Costs?[from.Row][to.Row] ?? 0 : 0;
            driving += length * pace;
            if (count == 0)
                times[0] += length * pace;
            else
                Drive(duty.Breaks, times, length * pace, leg, legs);
            if (leg == nodes.Length)
                break;

            var stop = model.Stops[node];
            var (setup, service) = stop.WorkByType is { } byType
                ? byType[type]
                : new Work(stop.Setup, sites[node].Service);
            var busy =
                service
                + (setup == 0 || ((leg > 0 || duty.Duty.AfterStop) && metric.IsSamePlace(from, to)) ? 0 : setup);
            var first = double.PositiveInfinity;
            foreach (ref var time in times)
            {
                time = StopRules.Start(stop.Windows, 0, time, out var late, out _) + busy;
                first = double.MinNative(first, time = late > 0 ? double.PositiveInfinity : time);
            }
            if (first == double.PositiveInfinity)
                return Routing.Price.Impossible;
            work = work + busy;
            previous = node;
        }
        if (
            times[count] == double.PositiveInfinity
            || times[count] > duty.Until
            || distance > duty.DistanceLeft
            || driving > StopRules.Loosen(rules.MaxDriving ?? double.PositiveInfinity)
        )
            return Routing.Price.Impossible;

        for (int leg = legs - 1, taken = count; taken > 0; leg--)
        {
            for (var before = takenBefore[leg * (count + 1) + taken]; taken > before; taken--)
                (slots[taken - 1], work) = (2 * leg, work + duty.Breaks[taken - 1].Service);
        }
        return new Price(
            0,
            duty.Fixed
                + duty.DistanceRate * distance
                + duty.DrivingRate * driving
                + listed
                + rules.PerTaskHour / 3600 * work
        );
    }

    /// <summary>The earliest times at the route's start, by breaks taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Begin(DutyRules duty, ReadOnlySpan<int> nodes)
    {
        var count = duty.Breaks.Length;
        var legs = nodes.Length + 1;
        if (earliest.Length <= count)
        {
            slots = new int[count];
            earliest = new double[count + 1];
        }
        if (takenBefore.Length < legs * (count + 1))
        {
            takenBefore = new int[2 * legs * (count + 1)];
            isLight = new bool[2 * legs * (count + 1)];
        }
        isLight.AsSpan(0, legs * count).Fill(true);
        for (var pause = 0; pause < count; pause++)
        {
            if (duty.Breaks[pause].MaxLoad is { } most)
                loads.RuleOutLegs(nodes, most, isLight.AsSpan(pause * legs, legs));
        }
        var times = earliest.AsSpan(0, count + 1);
        times.Fill(double.PositiveInfinity);
        times[0] = duty.Ready;
        return times;
    }

    /// <summary>Tries each run of breaks on one leg. A break starts as soon as it may, and the vehicle drives on until then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drive(DriverBreak[] breaks, Span<double> times, double seconds, int leg, int legs)
    {
        var before = takenBefore.AsSpan(leg * times.Length, times.Length);
        for (var taken = breaks.Length; taken >= 0; taken--)
        {
            var time = times[taken];
            var left = seconds;
            times[taken] = time + seconds;
            before[taken] = taken;
            for (
                var next = taken;
                next < breaks.Length && time < double.PositiveInfinity && isLight[next * legs + leg];
                next++
            )
            {
                var start = StopRules.Start(breaks[next].Windows, 0, time, out var late, out _);
                if (late > 0)
                    break;
                left = double.MaxNative(0, left - (start - time));
                time = start + breaks[next].Service;
                // A tie goes to the later leg, which leaves the stops before it as early as they can be.
                if (time + left <= times[next + 1])
                {
                    times[next + 1] = time + left;
                    before[next + 1] = taken;
                }
            }
        }
    }
}
