using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Routing.TravelTimes;
using Dispatch.Simulator.Drivers;
using Dispatch.Simulator.Replay;
using Dispatch.Simulator.Scenarios;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Simulator.Drivers;

public class PhonesTests
{
    [Theory]
    [InlineData(false, 1, 0)]
    [InlineData(true, 1, 0)]
    [InlineData(false, 0.3, 0.05)]
    public async Task Forgetful_drivers_make_each_stop_once_and_the_fleet_closes_it(
        bool onStreets,
        double forget,
        double deadSpots
    )
    {
        var roads = new RoadSources(Map: onStreets ? SampleTown.Map : null);
        var events = new CityDay(orders: 12, vehicles: 2, dynamism: 0.3, new Rng(1), roads.Map).Create();
        var day = Scenario
            .Of(events.Select(change => change with { Fleet = "f" }))
            .WithOverrides(new FleetConfigured { Tracking = new TrackingSettings() });
        var engine = new LocalEngine("f", seed: 1, threads: 1, TimeSpan.Zero, iterations: 0, roads);
        List<OrderClosed> closed = [];

        var report = await new Replayer(
            day,
            day,
            engine,
            drives: true,
            seed: 1,
            roads,
            new PhoneSettings(60, 15, deadSpots, forget)
        )
        {
            OnMessage = message => closed.AddRange(new[] { message }.OfType<OrderClosed>()),
        }.RunAsync();

        var made = report.Executed.SelectMany(trip => trip.Stops).Where(stop => stop.Order is not null).ToList();
        Assert.Equal(0, report.Rejected);
        Assert.Distinct(made.Select(stop => (stop.Order, stop.Kind)));
        Assert.Contains(closed, order => order.Inferred == true);
        Assert.Equal(
            made.Select(stop => stop.Order).Distinct().Order(),
            closed
                .Where(order => order.Outcome != OrderOutcome.Cancelled)
                .Select(order => order.Order)
                .Distinct()
                .Order()
        );
    }
}
