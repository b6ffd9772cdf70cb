using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live;

public class PlanPublisherTests
{
    private const string Changes = "'publish':'changes'";

    [Theory]
    [InlineData(false, 12)]
    [InlineData(true, 8)]
    public void On_any_day_each_change_turns_its_base_into_the_whole_plan(bool hasWaves, int days) =>
        Seeded.ForAll(days, rng =>
        {
            var day = new RandomDay(rng, hasWaves);
            var fleet = new Fleet("f", new FleetOptions());
            var checker = new ChangeChecker(fleet);
            var mode = rng.Pick([PublishMode.Changes, PublishMode.Edits]);
            for (var batch = 0; batch < 50; batch++)
            {
                var events = day.NextBatch(fleet).Select(change => AskingFor(mode, change));
                checker.Check(fleet.Apply([.. events.Select(IncomingEvent.Of)], wallClock: 0).Messages);

                fleet.Improve(Budget.OfAnts(2));
                checker.Check(fleet.FinishRound());
            }

            Assert.Contains("plan.changed", checker.Subscriber.Types);
        });

    [Fact]
    public void A_change_has_only_the_routes_and_orders_that_differ_and_names_those_that_are_gone()
    {
        var fleet = new TestFleet(Changes).Send(
            Van("near", "'capacity':[5]"),
            Van("far", "'capacity':[5]", x: 100),
            Delivery("a", 1),
            Delivery("b", 101),
            Delivery("heavy", 1, load: 9),
            Delivery("heavier", 1, load: 10)
        );

        var added = ChangeAfter(fleet, Delivery("c", 2));
        Assert.Equal(["near"], added.Routes!.Select(route => route.Vehicle));
        Assert.Empty(added.Unassigned);
        Assert.Equal(fleet.Plan.Totals, added.Totals);

        var cancelled = ChangeAfter(fleet, "{'type':'order.cancelled','order':'heavy'}");
        Assert.Equal(["heavy"], cancelled.RemovedUnassigned);
        Assert.Empty(cancelled.Routes!);
        Assert.Null(cancelled.Totals);
        Assert.Equal(added.Version, cancelled.Base);

        var emptied = ChangeAfter(fleet, "{'type':'order.cancelled','order':'b'}");
        Assert.Equal([new RouteKey("far", 0)], emptied.RemovedRoutes);
    }

    [Fact]
    public void A_tour_is_sent_only_when_it_differs_and_a_fleet_may_change_its_mode()
    {
        var fleet = new TestFleet(Changes);
        var checker = new ChangeChecker(fleet.Fleet);
        checker.Check(fleet.Messages);
        (string Event, int? Cities)[] steps =
        [
            ("{'type':'fleet.configured','mode':'tour'}", 0),
            ("{'type':'city.added','city':{'id':'a','place':{'x':0,'y':0},'meta':{'n':1}}}", 1),
            ("{'type':'city.added','city':{'id':'b','place':{'x':5,'y':0}}}", 2),
            ("{'type':'plan.requested'}", null),
            ("{'type':'city.removed','city':'a'}", 1),
            ("{'type':'fleet.configured','mode':'routes'}", null),
        ];
        foreach (var (step, cities) in steps)
        {
            Assert.Equal(cities, ChangeAfter(fleet, step).Tour?.Length);
            checker.Check(fleet.Messages);
        }
    }

    [Fact]
    public void The_first_plan_a_requested_one_and_the_last_are_whole()
    {
        var fleet = new TestFleet(Changes);

        Assert.IsType<Plan>(fleet.Messages.Single());
        Assert.IsType<Plan>(fleet.Send("{'type':'plan.requested','whole':true}").Messages.Single());
        Assert.IsType<PlanChanged>(fleet.Send("{'type':'plan.requested'}").Messages.Single());
        Assert.IsType<Plan>(fleet.Send("{'type':'fleet.removed'}").Messages.Single());
        Assert.IsType<Plan>(fleet.Send($"{{'type':'fleet.configured',{Changes}}}").Messages.Single());
    }

    private static FleetEvent AskingFor(PublishMode mode, FleetEvent change) =>
        change is FleetConfigured settings ? settings with { Publish = mode } : change;

    private static PlanChanged ChangeAfter(TestFleet fleet, string change) =>
        Assert.IsType<PlanChanged>(fleet.Send(change).Messages.Single(message => message is IPlanMessage));

    /// <summary>Follows a fleet by its JSON alone, with the worker's own types and with the library's.</summary>
    private sealed class ChangeChecker(Fleet fleet)
    {
        private Plan? plan;

        public PlanSubscriber Subscriber { get; } = new();

        public void Check(List<FleetMessage> messages)
        {
            if (messages.SingleOrDefault(message => message is IPlanMessage) is not { } message)
                return;

            var json = Json.ToBytes(message);
            plan = message is Plan ? Json.Read<Plan>(json) : Json.Read<PlanChanged>(json).ApplyTo(plan!);
            Subscriber.Hear(Json.ToText(message));

            // A removed fleet keeps no plan.
            var whole = Json.ToText(fleet.Plan ?? message);
            Assert.Equal(whole, Json.ToText(plan));
            Subscriber.AssertHas(whole);
        }
    }
}
