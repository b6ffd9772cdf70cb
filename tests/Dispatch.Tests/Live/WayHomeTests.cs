using Dispatch.Contracts.Model;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live;

public class WayHomeTests
{
    [Theory]
    [InlineData("{'type':'plan.requested'}")]
    [InlineData("{'type':'traffic.changed','key':'k','factor':0.5,'from':9000}")]
    public void A_van_with_no_stop_left_does_not_wait_at_its_customer_for_a_break(string news)
    {
        var fleet = new TestFleet();
        fleet.Send(
            Van("a", "'breaks':[{'id':'lunch','service':1800,'windows':[[7200,8000]]}]"),
            Order("o", "'delivery':{'place':{'x':100,'y':0},'windows':[[0,200]]}"),
            news
        );
        fleet.Send(Report("vehicle.departed", 0, "a", "o"), Report("stop.completed", 100, "a", "o"));

        var route = fleet.Route("a");
        var pause = Assert.Single(route.Stops);
        Assert.Equal((100, StopKind.Break, 0, 200), (route.Departure, pause.Kind, pause.Place.X, pause.Arrival));
        Assert.Empty(fleet.Send(Report("vehicle.returned", 200, "a")).Plan.Routes!);
    }
}
