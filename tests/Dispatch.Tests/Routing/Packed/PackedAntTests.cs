using Dispatch.Colony;
using Dispatch.Colony.Focused;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Packed;
using Dispatch.Routing.Problems;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Routing.Packed;

public class PackedAntTests
{
    private const double Day = PackedDay.Day;

    private static readonly Dictionary<string, Func<RoutingCase, RoutingCase>> Rules = new()
    {
        ["stops"] = day => WithVans(day, (van, _) => van with { MaxStops = 8 }),
        ["duration"] = day => WithVans(day, (van, _) => van with { MaxDuration = 6 * PackedDay.Side }),
        ["break"] = day =>
            WithVans(day, (van, _) => van with { Breaks = [new("lunch", 2000, [new(Day / 4, Day / 3)])] }),
        ["traffic"] = day => day with { Roads = day.Roads with { SpeedProfile = [new(0, 1.5), new(Day / 4, 0.5)] } },
        ["both ways"] = day => WithOrders(day, (order, number) => number % 2 == 0 ? order : AsPickup(order)),
        ["second load"] = day =>
            WithVans(WithOrders(day, (order, number) => order with { Load = [order.Load[0], number % 4] }), (van, _) =>
                van with
                {
                    Capacity = [van.Capacity[0], 12],
                }
            ),
        ["skills"] = day =>
            WithVans(
                WithOrders(day, (order, number) => order with { Skills = number % 5 == 0 ? ["cold"] : [] }),
                (van, number) => van with { Skills = number % 3 == 0 ? ["cold"] : [] }
            ),
    };

    public static TheoryData<string> RuleNames => [.. Rules.Keys];

    [Fact]
    public void Its_estimates_are_the_prices_of_plain_routes() => Seeded.ForAll(10, rng =>
        {
            var ant = SendAnts(PackedDay.Draw(rng), rng);

            Assert.InRange(ant.Proposals, 50, int.MaxValue);
            Assert.InRange(ant.Misjudged.Count, 0, ant.Proposals / 50);
        });

    [Theory]
    [MemberData(nameof(RuleNames))]
    public void It_keeps_a_rule_that_binds(string rule) =>
        Seeded.ForAll(4, rng => Assert.NotEqual(0, SendAnts(Rules[rule](PackedDay.Draw(rng)), rng).Proposals));

    [Fact]
    public void Changes_that_a_hidden_rule_refuses_are_noted()
    {
        var rng = new Rng(1);
        var day = WithVans(PackedDay.Draw(rng), (van, _) => van with { Capacity = [], MaxStops = 6 });

        var ant = SendAnts(day, rng);

        Assert.InRange(ant.Misjudged.Count, ant.Proposals / 2, ant.Proposals);
    }

    /// <summary>The plain checker must accept the result.</summary>
    private static PackedAnt SendAnts(RoutingCase day, Rng rng)
    {
        var planner = day.Start();
        var model = planner.Model;
        var focus = new Focus(model.Graph, day.Settings.Focus);
        focus.BeginRound();
        Assert.True(PackingRules.Allow(model));

        var ant = new PackedAnt(model, new RouteEditor(model, owner: 0), new Penalties(), rng);
        ant.Pack(model.MeanRouteSize(), precision: planner.CostUnit / 100);
        for (var sent = 0; sent < 1500; sent++)
            ant.Run(ant.PickStart(focus), tolerance: 2 * planner.CostUnit * rng.NextDouble());

        Assert.Equal((0, 0), ant.Unpack());
        day.Check(planner);
        return ant;
    }

    private static Order AsPickup(Order order) => order with { Pickup = order.Delivery, Delivery = null };

    private static RoutingCase WithVans(RoutingCase day, Func<Vehicle, int, Vehicle> change) =>
        day with
        {
            Vehicles = [.. day.Vehicles.Select(change)],
        };

    private static RoutingCase WithOrders(RoutingCase day, Func<Order, int, Order> change) =>
        day with
        {
            Jobs = [.. day.Jobs.Select((job, number) => new Job(change(job.Order, number)))],
        };
}
