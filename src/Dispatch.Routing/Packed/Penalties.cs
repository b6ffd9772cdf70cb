using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Dispatch.Routing.Packed;

/// <summary>
/// What it costs that a route is overloaded or late. At a price, ants can cross plans that cannot be driven on their
/// way to tighter ones. An overload adds a share of the route's own cost, since room is worth more the farther a
/// vehicle goes to offer it.
/// </summary>
internal sealed class Penalties
{
    /// <summary>A price that no ant pays.</summary>
    private const float Prohibitive = 1e15f;

    /// <summary>Makes the step of an overload all but vertical, with no branch.</summary>
    private const float Steepness = 1e9f;

    /// <summary>Overloading a route by a hundredth adds so many hundredths to its cost.</summary>
    public float OverloadWeight { get; set; } = Prohibitive;

    /// <summary>An overload counts as this much more than it is, so that many small ones are worse than one.</summary>
    public float OverloadStep { get; set; }

    /// <summary>It counts beside a route's price, so that a short route is not overloaded for free.</summary>
    public float BaseCost { get; set; } = 1;

    /// <summary>The cost of a second of <see cref="PackedRoute.Lateness"/>.</summary>
    public float LatenessRate { get; set; } = Prohibitive;

    public Strictness Strictness { get; } = new();

    /// <summary>What is taken off the cost of each route that has stops.</summary>
    public float RouteBonus { get; set; }

    public bool AreProhibitive => OverloadWeight == Prohibitive;

    public void Prohibit()
    {
        OverloadWeight = Prohibitive;
        LatenessRate = Prohibitive;
    }

    /// <summary>All that a packed ant knows of a route's cost, with its penalties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOf(in PackedRoute route) =>
        route.Estimate
        + route.MoveCost
        + OverloadRate(route) * Excess((float)route.Room)
        + LatenessRateOf(route) * route.Lateness
        - (route.Count > 0 ? RouteBonus : 0);

    /// <summary>What the plan's present edit has added to that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CostOfEdit(PackedPlan plan)
    {
        double change = 0;
        for (var at = 0; at < plan.Touched.Length; at++)
            change += CostOf(plan.Routes[plan.Touched[at]]) - CostOf(plan.Saved[at]);
        return change;
    }

    /// <summary>The penalty that more load would add, at the route's present cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfAdding(in PackedRoute route, double load) =>
        OverloadRate(route) * (Excess((float)(route.Room - load)) - Excess((float)route.Room));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float OverloadRate(in PackedRoute route) =>
        OverloadWeight
        * route.Strictness
        * route.ShareOfAUnit
        * (route.FixedCost + route.Rate * route.Length + BaseCost);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float LatenessRateOf(in PackedRoute route) => LatenessRate * route.Strictness;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Excess(float room)
    {
        var excess = float.MaxNative(0, -room);
        return excess + float.MinNative(Steepness * excess, OverloadStep);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Excess(Vector256<float> rooms)
    {
        var excess = Vector256.MaxNative(Vector256<float>.Zero, -rooms);
        return excess + Vector256.MinNative(excess * Steepness, Vector256.Create(OverloadStep));
    }
}
