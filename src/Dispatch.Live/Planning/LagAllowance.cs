using Dispatch.Live.Facts;

namespace Dispatch.Live.Planning;

/// <summary>
/// How far the route of a vehicle that stands ready or is overdue may fall behind the clock. With no allowance, every
/// event would re-time, store and publish all such routes. A fleet of up to <paramref name="LargestExactFleet"/>
/// vehicles and open orders can afford that, and has none.
/// </summary>
internal sealed record LagAllowance(double Seconds, int LargestExactFleet)
{
    public static LagAllowance Usual { get; } = new(Seconds: 30, LargestExactFleet: 150);

    public static LagAllowance None { get; } = Usual with { Seconds = 0 };

    public double For(FleetFacts facts) => facts.Vehicles.Count + facts.Orders.Count > LargestExactFleet ? Seconds : 0;
}
