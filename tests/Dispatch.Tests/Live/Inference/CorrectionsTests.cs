using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;
using static Dispatch.Tests.Support.TrackedVan;

namespace Dispatch.Tests.Live.Inference;

/// <summary>A driver's own reports, over what was inferred.</summary>
public class CorrectionsTests
{
    private const string Open = "'end':null";
    private const string Reopen = "{'type':'stop.reopened','order':'a','vehicle':'v'}";

    private static readonly string Shipment = Order(
        "s",
        $"'pickup':{Stop(1000, "'service':300")},'delivery':{Stop(5000, "'service':300")}"
    );

    [Fact]
    public void A_confirmation_replaces_the_inferred_closing_and_leaves_the_van_where_it_is()
    {
        var van = AfterFirstStop().Says("stop.completed", "a", "'meta':{'signed':'Ada'}");
        var confirmed = van.Closed[1];

        Assert.Equal(
            (false, 1120, 1420, 1420),
            (confirmed.Inferred, confirmed.Start, confirmed.End, confirmed.Replaces)
        );
        Assert.Equal("""{"signed":"Ada"}""", $"{confirmed.Meta}");
        Assert.Equal(("b", 1400, 1), (van.Facts.TargetOrder(), van.Facts.Place.X, van.Facts.UsedStops));
        Assert.Equal(RejectionCode.Conflict, van.Test.Try(Report("stop.completed", van.Now, "v", "a"))[0].Code);
    }

    [Fact]
    public void A_failure_corrects_it_and_keeps_the_goods_on_board()
    {
        var van = AfterFirstStop().Says("stop.failed", "a", "'reason':'nobody home'");

        Assert.Equal(
            (OrderOutcome.Failed, "nobody home", true),
            (van.Closed[1].Outcome, van.Closed[1].Reason, van.Closed[1].OnBoard)
        );
        Assert.Equal(UnassignedReason.Stranded, van.Test.Why("a").Reason);
        Assert.Equal(Json.ToText(van.Test.Fleet.Facts), Json.ToText(van.Test.Recovered().Facts));
    }

    [Theory]
    [InlineData("stop.started", 1125, "b")]
    [InlineData("vehicle.departed", 1025, "b")]
    [InlineData("stop.started", 1460, "a b")]
    [InlineData("vehicle.departed", 1460, "a b")]
    public void Work_that_is_reported_after_the_inferred_end_opens_the_order_again(
        string type,
        double time,
        string stops
    ) => Assert.Equal(stops, AfterFirstStop().Send(Report(type, time, "v", "a")).Test.Stops("v"));

    [Fact]
    public void A_late_departure_corrects_the_load_and_the_stop_ahead()
    {
        var van = new TrackedVan(Open, Drop("a", 1000), Drop("b", 5000)).DriveTo(400);
        van.Send(Report("vehicle.departed", 1010, "v", "b", "'loaded':['b']"));

        Assert.Equal(("b", null), (van.Facts.TargetOrder(), van.Test.Fleet.Facts.Orders["a"].Aboard));
    }

    [Fact]
    public void Done_after_an_inferred_pickup_is_not_the_delivery()
    {
        var van = new TrackedVan(Open, Shipment).Serve(1000).Says("stop.completed", "s", "'meta':{'boxes':2}");
        Assert.Equal(("", "s"), (van.ClosedIds, van.Facts.TargetOrder()));

        van.DriveTo(5000).Stand(200).Says("stop.completed", "s", "'meta':{'floor':3}");
        Assert.Equal("""{"boxes":2,"floor":3}""", $"{van.Closed.Single().Meta}");
    }

    [Fact]
    public void A_failed_pickup_corrects_an_inferred_one()
    {
        var van = new TrackedVan(Open, Shipment).Serve(1000).Says("stop.failed", "s", "'kind':'pickup'");
        Assert.Equal((OrderOutcome.Failed, false), (van.Closed.Single().Outcome, van.Closed.Single().OnBoard));
    }

    [Fact]
    public void The_reported_end_of_an_inferred_break_is_not_the_next_break()
    {
        const string Breaks =
            "'breaks':[{'id':'x','service':600,'windows':[[1400,3000]]},"
            + "{'id':'y','service':600,'windows':[[9000,9900]]}]";
        var van = new TrackedVan($"{Open},{Breaks}", Drop("a", 1000), Drop("b", 5000)).DriveTo(1000).Stand(940);
        Assert.Equal(["x"], van.Says("stop.completed", more: "'kind':'break'").Facts.BreaksTaken.Keys);
    }

    [Theory]
    [InlineData("stop.completed")]
    [InlineData("stop.failed")]
    public void A_reopened_stop_is_as_it_was_even_without_tracking(string report)
    {
        var test = new TestFleet().Send(Van("v"), Delivery("a", 10, load: 3), Report(report, 10, "v", "a"), Reopen);
        var facts = test.Fleet.Facts;

        Assert.Equal(("a", "v", 0), (test.Stops("v"), facts.Orders["a"].Aboard, facts.Vehicles["v"].UsedStops));
        Assert.Equal(
            0,
            facts.Vehicles["v"].Collected.Sum() + facts.Vehicles["v"].Delivered.Sum() + facts.Leftovers.Count
        );
        Assert.Empty(test.Messages.OfType<OrderClosed>());
        Assert.Equal(RejectionCode.Conflict, test.Try(Reopen)[0].Code);
    }

    [Fact]
    public void A_reopened_stop_is_not_inferred_again_from_the_same_stay()
    {
        var van = new TrackedVan(Open, Drop("a", 1000)).DriveTo(1000).Stand(200).Says("stop.completed", "a");
        van.Send(Reopen).Stand(400).DriveTo(1400);
        Assert.Equal(("a", VehiclePhase.Driving), (van.ClosedIds, van.Facts.Phase));
    }

    [Fact]
    public void Only_a_stop_can_be_reopened()
    {
        var test = new TestFleet().Send(Van("v"));
        Assert.Equal(RejectionCode.Unknown, test.Try(Reopen)[0].Code);
        Assert.Equal(
            RejectionCode.Conflict,
            test.Try(Delivery("a", 1), "{'type':'order.cancelled','order':'a'}", Reopen)[2].Code
        );
    }

    private static TrackedVan AfterFirstStop() => new TrackedVan(Open, Drop("a", 1000), Drop("b", 5000)).Serve(1000);
}
