using Dispatch.Contracts;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Requests;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Live.SampleFleets;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Planning;

/// <summary>Quotes for an order that has not been placed.</summary>
public class AdvisorTests
{
    [Fact]
    public void A_quote_lists_vehicles_best_first_and_changes_nothing()
    {
        var fleet = OnTheRoad().Send(Van("w"));
        var before = Json.ToText(fleet.Plan.Routes!);
        var order = new Order("q") { Pickup = new Visit(Place.OnPlane(210, 0)) { Windows = [new(0, 250)] } };
        var quote = fleet.Fleet.CreateAdvisor().Quote(order);

        Assert.Equal([new QuoteOption("v", 210, 20), new QuoteOption("w", 210, 420)], quote.Options);
        Assert.Equal(before, Json.ToText(fleet.Send("{'type':'plan.requested'}").Plan.Routes!));
    }

    [Fact]
    public void A_quote_obeys_rules_that_no_order_of_the_fleet_has()
    {
        var advisor = new TestFleet().Send(Van("v", "'capacity':[9,1]"), Delivery("a", 100)).Fleet.CreateAdvisor();
        var tooEarly = new Order("q") { Pickup = new Visit(Place.OnPlane(50, 0)) { Windows = [new(0, 40)] } };

        Assert.Equal(UnassignedReason.Window, advisor.Quote(tooEarly).Reason);

        var tooHeavy = new Order("q") { Load = [1, 2], Pickup = new Visit(Place.OnPlane(50, 0)) };

        Assert.Equal(UnassignedReason.Capacity, advisor.Quote(tooHeavy).Reason);

        var shipment = new Order("q")
        {
            Pickup = new Visit(Place.OnPlane(150, 0)),
            Delivery = new Visit(Place.OnPlane(150, 0)) { Windows = [new(0, 150)] },
        };

        Assert.Equal(150, advisor.Quote(shipment).Options.Single().Start);
    }
}
