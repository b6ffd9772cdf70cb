using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Formats.Problems;
using Dispatch.Solving;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.LineInstance;

namespace Dispatch.Tests.Solving.Routing;

/// <summary>The rules in a static solve, whose result <c>verify</c> must accept at the same cost.</summary>
public class RuleSolveTests
{
    [Theory]
    [InlineData(3, 180, 0)]
    [InlineData(2, 380, 1)]
    [InlineData(0, 200, 3)]
    public void Orders_are_fetched_only_when_their_own_depot_has_no_room(int capacity, double cost, int fetched)
    {
        var plan = Solve(TwoDepots(capacity));

        Assert.Equal((cost, 3 + fetched), (plan.Totals.Cost, plan.Routes!.Sum(route => route.Stops.Length)));
    }

    [Fact]
    public void Colonies_search_the_same_fetches()
    {
        var options = SampleSolves.Options("auto", 300, "colonies=2") with { Threads = 2 };

        var result = Solver.Solve(TwoDepots(capacity: 2), options);

        Assert.Equal((true, 380), (result.Feasible, result.Cost));
    }

    [Theory]
    [InlineData("", 220)]
    [InlineData("'defaults':{'maxRide':95}", 380)]
    public void A_ride_limit_keeps_goods_off_a_detour(string settings, double cost)
    {
        var orders = $"{Shipment("a", 10, 100)},{Shipment("b", 20, 110, pickup: "'service':10")}";

        Assert.Equal(cost, Solve(Read(Van("v"), orders, settings)).Totals.Cost);
    }

    /// <summary>
    /// Until 20,000 the leg takes 200 s. Leaving 20 s before that, it is 10 m along when the jam ends, and takes 110 s.
    /// </summary>
    [Theory]
    [InlineData(false, 110, 19_980)]
    [InlineData(true, 110, 19_980)]
    [InlineData(true, 199, 19_802)]
    public void A_ride_waits_for_a_jam_to_end(bool isShipment, double maxRide, double leaves)
    {
        var limit = $"'maxRide':{maxRide}";
        var order = isShipment ? Shipment("a", 10, 110, limit) : Delivery("a", 100, limit);

        var route = Solve(Read(Van("v"), order, "'traffic':[{'factor':0.5,'from':0,'until':20000}]")).Routes![0];

        Assert.Equal(leaves, isShipment ? route.Stops[0].Departure : route.Departure, tolerance: 0.01);
    }

    /// <summary>All roads are shut from 100 to 150, so a van that comes after 125 must leave late.</summary>
    [Fact]
    public void A_ride_waits_for_a_closure_that_falls_before_its_window()
    {
        const string Closure = "'speedProfile':[{'from':100,'factor':0},{'from':150,'factor':1}]";
        var order = Delivery("a", 60, "'maxRide':70", "'windows':[[125,500]]");

        Assert.Equal(140, Solve(Read(Van("v"), order, Closure)).Routes![0].Departure, tolerance: 0.01);
    }

    [Theory]
    [InlineData(300, null)]
    [InlineData(301, "loads 'a' 1 s after its lastPickup")]
    public void A_first_trip_takes_only_goods_that_are_ready_by_the_last_pickup(double readyAt, string? reason)
    {
        var order = Delivery("a", 10, $"'readyAt':{readyAt}", "'windows':[[900,1000]]");

        var plan = Quick.Solve(Read(Van("v", "'lastPickup':300"), order)).Plan!;

        Assert.Equal(reason, plan.Unassigned.SingleOrDefault()?.Detail.Split("'v' ")[^1]);
    }

    [Theory]
    [InlineData(1800, "v")]
    [InlineData(36_000, "spare")]
    public void Overtime_is_worked_if_it_is_cheaper_than_another_van(double perHour, string van)
    {
        var own = Van("v", $"'shift':[0,100],'overtime':{{'perHour':{perHour}}}");
        var vans = $"{own},{Van("spare", "'costs':{'fixed':500}")}";

        Assert.Equal(van, Solve(Read(vans, Delivery("a", 100))).Routes!.Single().Vehicle);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("'balance':{'by':'stops','weight':1}", 6)]
    public void Balance_shares_out_the_stops(string settings, int fewest)
    {
        var orders = Enumerable.Range(1, 12).Select(number => Delivery($"o{number}", (number % 2 * 2 - 1) * number));

        var routes = Solve(
            Read($"{Van("v")},{Van("w", "'costs':{'fixed':1}")}", string.Join(',', orders), settings)
        ).Routes!;

        Assert.Equal(12 - fewest, routes.Max(route => route.Stops.Length));
    }

    private static RoutingProblem TwoDepots(int capacity)
    {
        var orders = Enumerable
            .Range(0, 3)
            .Select(number => Delivery($"o{number}", 10, $"'load':[1],'depot':{At(100)}"));
        return Read($"{Van("west")},{Van("east", $"'capacity':[{capacity}]", x: 100)}", string.Join(',', orders));
    }

    private static Plan Solve(RoutingProblem problem)
    {
        var result = Quick.Solve(problem);
        var verified = Quick.Verify(problem, Json.ToText(result));

        Assert.Empty(result.Violations.Concat(verified.Violations));
        Assert.Empty(result.Unassigned);
        Assert.Equal(result.Cost, verified.Cost, tolerance: 1e-6);

        return result.Plan!;
    }
}
