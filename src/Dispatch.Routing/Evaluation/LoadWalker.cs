using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>Checks loads along a sequence, trip by trip, and finds when each trip's goods are ready.</summary>
internal sealed class LoadWalker(RouteModel model)
{
    private double[] releases = [];

    /// <summary>For the reload at this place in the sequence that was checked last.</summary>
    public double ReleaseAt(int reload) => releases[reload];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Fits(DutyRules rules, ReadOnlySpan<int> nodes, out double release)
    {
        if (releases.Length < nodes.Length)
            releases = new double[2 * nodes.Length];
        var duty = rules.Duty;
        release = 0;
        bool drops = false;
        bool loose = false;
        bool reserved = false;
        for (var at = nodes.Length - 1; at >= 0; at--)
        {
            if (model.Stops[nodes[at]] is not { } stop)
            {
                if (reserved && duty.Sealed)
                    return false;
                releases[at] = release;
                release = 0;
                drops = false;
                loose = false;
                continue;
            }
            release = double.MaxNative(release, stop.Release);
            drops = drops | stop.Role == Role.Drop;
            loose = loose | !stop.IsCommitted;
            reserved = reserved || (stop.IsCommitted && stop.Job.Reserved);
        }
        if ((drops && !duty.AtDepot && duty.Stock is null) || (loose && duty.Sealed))
            return false;
        for (var dimension = 0; dimension < Math.Min(model.Dimensions, rules.Capacity.Length); dimension++)
        {
            if (!Fits(duty, nodes, dimension, rules.Capacity[dimension]))
                return false;
        }
        return true;
    }

    /// <summary>Clears the flag of each leg on which more than <paramref name="most"/> is on board. The route has one trip, and sets out with only its own goods.</summary>
    public void RuleOutLegs(ReadOnlySpan<int> nodes, double[] most, Span<bool> isLight)
    {
        for (var dimension = 0; dimension < most.Length; dimension++)
        {
            double load = 0;
            foreach (var node in nodes)
                load += model.Stops[node].Role == Role.Drop ? Of(model.Stops[node].Load, dimension) : 0;
            for (var leg = 0; leg <= nodes.Length; leg++)
            {
                isLight[leg] &= load <= most[dimension];
                if (leg == nodes.Length)
                    break;
                var stop = model.Stops[nodes[leg]];
                load +=
                    (stop.Role is Role.Collect or Role.Pickup ? 1 : -1) * Of(stop.Load, dimension)
                    + Of(stop.Returns, dimension);
            }
        }
    }

    /// <summary>Within a trip, every load is what it set out with plus a running change, so one pass finds the peak.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fits(Duty duty, ReadOnlySpan<int> nodes, int dimension, double capacity)
    {
        double aboard = Of(duty.Load, dimension);
        double collected = Of(duty.Collected, dimension);
        var stock =
            duty.AtDepot || !(dimension < duty.Stock?.Length)
                ? double.PositiveInfinity
                : StopRules.Loosen(duty.Stock[dimension]);
        double drops = 0;
        double change = 0;
        double peak = double.NegativeInfinity;
        for (var at = 0; at <= nodes.Length; at++)
        {
            if (at == nodes.Length || model.Stops[nodes[at]] is not { } stop)
            {
                // What is on board already is a fact, even if it is too much. Only adding to it can fail.
                if (drops > stock || aboard + drops + (drops > 0 ? Math.Max(0, peak) : peak) > capacity)
                    return false;
                aboard += drops + change - collected;
                drops = 0;
                change = 0;
                peak = double.NegativeInfinity;
                collected = 0;
                stock = double.PositiveInfinity;
                continue;
            }
            var amount = Of(stop.Load, dimension);
            if (stop.Role is Role.Collect or Role.Pickup)
            {
                change += amount;
                if (amount > 0)
                    peak = double.MaxNative(peak, change);
                if (stop.Role == Role.Collect)
                    collected += amount;
            }
            else
            {
                change -= amount;
                if (stop.Role == Role.Drop)
                    drops += amount;
                if (dimension >= stop.Returns.Length)
                    continue;
                change = change + stop.Returns[dimension];
                collected = collected + stop.Returns[dimension];
                peak = double.MaxNative(peak, change);
            }
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Of(double[] amounts, int dimension) => dimension < amounts.Length ? amounts[dimension] : 0;
}
