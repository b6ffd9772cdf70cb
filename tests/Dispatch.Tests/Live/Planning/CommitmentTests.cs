using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Planning;

public class CommitmentTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_shipment_that_is_cut_off_on_the_way_to_its_pickup_is_unassigned_and_on_no_route(bool asOneBatch)
    {
        var fleet = new TestFleet().Send(
            asOneBatch,
            Van("v"),
            Order("s", $"'pickup':{Stop(100)},'delivery':{Stop(300)}"),
            Report("vehicle.departed", 0, "v", "s"),
            "{'type':'traffic.changed','key':'k','factor':0,'area':{'center':{'x':300,'y':0},'radius':10}}"
        );

        Assert.Equal((UnassignedReason.Unreachable, ""), (fleet.Why("s").Reason, fleet.Stops("v")));
        Assert.Equal(200, fleet.Route("v").End, tolerance: 1e-6);
        Assert.Equal("s s", fleet.Send("{'type':'traffic.cleared','key':'k'}").Stops("v"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_break_during_a_stop_is_listed_after_it_and_the_rest_of_the_work_follows(bool asOneBatch)
    {
        var fleet = new TestFleet().Send(
            asOneBatch,
            Van("v", "'breaks':[{'id':'lunch','service':900}]"),
            Delivery("a", 100, visit: "'service':300"),
            Report("stop.started", 600, "v", "a"),
            Report("stop.started", 660, "v", more: "'kind':'break'")
        );
        var route = fleet.Route("v");

        Assert.Equal(("a break", 600, 1900), (fleet.Stops("v"), route.Departure, route.End));
        Assert.Equal([600, 600, 660, 660, 660, 1560], route.Stops.SelectMany(TimesOf));

        fleet.Send(Report("stop.completed", 1560, "v", more: "'kind':'break'"));

        Assert.Equal([600, 600, 1800], fleet.Route("v").Stops.SelectMany(TimesOf));

        static double[] TimesOf(PlannedStop stop) => [stop.Arrival, stop.Start, stop.Departure];
    }
}
