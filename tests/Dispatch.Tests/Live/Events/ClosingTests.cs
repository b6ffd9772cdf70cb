using Dispatch.Contracts;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Events;

/// <summary>What <c>order.closed</c> tells of an order's stops.</summary>
public class ClosingTests
{
    private static readonly Window[] AtPickup = [new(50, 150)];
    private static readonly Window[] AtDelivery = [new(200, 400), new(900, Window.EndOfTime)];

    [Fact]
    public void A_shipment_has_both_windows_its_load_and_the_vehicle_that_collected_it()
    {
        var closed = LastClosing(
            Report("stop.completed", 100, "v", "s", "'kind':'pickup'"),
            "{'type':'order.unloaded','order':'s','vehicle':'w'}",
            Report("stop.completed", 300, "w", "s", "'kind':'delivery'")
        );

        Assert.Equal(("v", "w", StopKind.Delivery), (closed.PickedUpBy, closed.Vehicle, closed.Kind));
        Assert.Equal(AtPickup, closed.PickupWindows);
        Assert.Equal(AtDelivery, closed.Windows);
        Assert.Equal([2, 0.5], closed.Load!);

        var json = Json.ToText(closed);
        Assert.Contains(
            """
            "pickupWindows":[["1970-01-01T00:00:50.000Z","1970-01-01T00:02:30.000Z"]]
            """,
            json
        );
        var published = Messages.WireObject.Parse<Messages.PublishedClosedOrder>(json);
        Assert.Equal(400, published.Windows![0].To.ToUnixTimeSeconds());
    }

    [Fact]
    public void A_failed_pickup_is_the_last_stop()
    {
        var closed = LastClosing(Report("stop.failed", 100, "v", "s", "'kind':'pickup'"));

        Assert.Equal((StopKind.Pickup, null, null), (closed.Kind, closed.PickedUpBy, closed.PickupWindows));
        Assert.Equal(AtPickup, closed.Windows);
    }

    [Fact]
    public void A_cancelled_order_has_only_the_pickup_that_was_made()
    {
        var closed = LastClosing(
            Report("stop.completed", 100, "v", "s", "'kind':'pickup'"),
            "{'type':'order.cancelled','order':'s'}"
        );

        Assert.Equal((null, null, "v"), (closed.Kind, closed.Windows, closed.PickedUpBy));
        Assert.Equal(AtPickup, closed.PickupWindows);
    }

    private static OrderClosed LastClosing(params string[] events)
    {
        var pickup = Stop(100, "'windows':[[50,150]]");
        var delivery = Stop(300, "'windows':[[200,400],[900,1e11]]");
        var shipment = Order("s", $"'load':[2,0.5],'pickup':{pickup},'delivery':{delivery}");
        var fleet = new TestFleet().Send(Van("v"), Van("w"), shipment).Send(asOneBatch: false, events);
        return fleet.Messages.OfType<OrderClosed>().Single();
    }
}
