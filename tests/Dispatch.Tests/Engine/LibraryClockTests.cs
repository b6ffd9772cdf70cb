using Dispatch.Engine;
using Dispatch.Messages;
using Dispatch.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace Dispatch.Tests.Engine;

public class LibraryClockTests
{
    private const long Start = 1_000_000_000;

    [Theory]
    [InlineData("changes", true)]
    [InlineData("edits", false)]
    public void A_plan_and_its_alerts_move_with_the_clock_in_a_search_or_when_asked(string publish, bool searches)
    {
        var clock = new FakeTimeProvider(DateTimeOffset.FromUnixTimeSeconds(Start));
        var fleet = new LocalFleet("f", clock: clock);
        string[] events =
        [
            $"{{'type':'fleet.configured','travel':{{'kind':'plane'}},'publish':'{publish}'}}",
            TestFleet.Van("v"),
            TestFleet.Delivery("a", 100, visit: $"'windows':[[0,{Start + 200}]]"),
            TestFleet.Report("vehicle.departed", Start, "v", "a"),
        ];
        fleet.Apply(string.Join('\n', events.Select(json => TestFleet.Wire(json))));
        var first = fleet.Plan!;
        List<PublishedFleetMessage> heard = [];
        fleet.MessagePublished += heard.Add;

        Assert.False(fleet.CatchUp());
        Assert.Equal(clock.Start.AddSeconds(101), fleet.NextCatchUp);

        clock.Advance(TimeSpan.FromSeconds(300));

        Assert.True(searches ? fleet.Improve(1) : fleet.CatchUp());
        Assert.Equal(clock.GetUtcNow(), fleet.Plan!.Routes[0].Stops[0].Arrival);
        Assert.Equal("late", Assert.Single(heard.OfType<PublishedRaisedAlert>()).Kind);
        Assert.Equal("a", Assert.Single(((PublishedPlanChange)heard[0]).ApplyTo(first).Alerts).Order);
    }
}
