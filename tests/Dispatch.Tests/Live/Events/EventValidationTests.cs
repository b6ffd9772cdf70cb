using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Events;

/// <summary>The events that a fleet rejects, or knows for repeats.</summary>
public class EventValidationTests
{
    [Fact]
    public void A_repeat_and_a_rejection_change_nothing_and_are_not_counted()
    {
        var fleet = new TestFleet().Send(Van("v"), "{'id':'e1'," + Delivery("a", 10)[1..]);
        var before = fleet.Plan;
        var outcomes = fleet.Try(
            "{'id':'e1'," + Delivery("b", 10)[1..],
            "{'id':'e2'," + Delivery("a", 20)[1..],
            "{'id':'e2'," + Delivery("c", 20)[1..],
            "{'type':'vehicle.removed','vehicle':'w'}"
        );

        Assert.Equal(
            [Outcome.Duplicate, Outcome.Rejected, Outcome.Duplicate, Outcome.Rejected],
            outcomes.Select(outcome => outcome.Outcome)
        );
        Assert.Equal(
            [RejectionCode.Duplicate, RejectionCode.Unknown],
            fleet.Messages.Cast<EventRejected>().Select(rejected => rejected.Code)
        );
        Assert.Same(before, fleet.Plan);
        Assert.Equal(3, fleet.Fleet.Facts.EventsApplied);
    }

    [Theory]
    [InlineData(
        "{'type':'order.placed','order':{'id':'a','pickup':{'place':{'lat':1,'lon':2}}}}",
        "order.pickup.place",
        "needs x and y"
    )]
    [InlineData(
        "{'type':'traffic.changed','key':'k','factor':1,'area':{'center':{'index':0},'radius':1}}",
        "area.center",
        "needs x and y"
    )]
    [InlineData("{'type':'city.removed','city':'nowhere'}", "city", "no city 'nowhere'")]
    [InlineData("{'type':'fleet.configured','set':{'lambdaX':1}}", "set.lambdaX", "did you mean")]
    [InlineData("{'type':'fleet.configured','algorithm':'elitest'}", "algorithm", "did you mean 'elitist'")]
    [InlineData("{'type':'fleet.configured','travel':{'kind':'geo'}}", "travel", "vehicle 'v'")]
    [InlineData("{'type':'fleet.configured','mode':'tour'}", "mode", "has vehicles")]
    public void An_event_that_does_not_fit_the_fleet_is_rejected_by_path(string json, string path, string cause)
    {
        var error = Assert.Single(new TestFleet().Send(Van("v")).Try(json)[0].Errors!);

        Assert.Equal(path, error.Path);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_place_outside_the_service_area_gets_a_hint_if_swapping_would_put_it_inside()
    {
        var fleet = new TestFleet("'serviceArea':{'center':{'x':0,'y':100},'radius':10}");

        Assert.Contains("may be swapped", fleet.Try(Delivery("a", 100))[0].Errors![0].Message);
        Assert.DoesNotContain("swapped", fleet.Try(Delivery("a", 300))[0].Errors![0].Message);
    }

    [Fact]
    public void A_removed_fleet_keeps_its_version_and_its_event_ids()
    {
        var fleet = new TestFleet().Send("{'id':'e1'," + Van("v")[1..]);
        var version = fleet.Plan.Version;

        Assert.Null(fleet.Send("{'type':'fleet.removed'}").Fleet.Plan);
        Assert.Equal(Outcome.Duplicate, fleet.Try("{'id':'e1'," + Van("v")[1..])[0].Outcome);
        Assert.True(fleet.Send("{'type':'plan.requested'}").Plan.Version > version);
        Assert.Empty(fleet.Fleet.Facts.Vehicles);
    }
}
