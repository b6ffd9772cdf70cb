using System.Text;
using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using Dispatch.Web.Fleets;
using Dispatch.Worker.Messaging;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Web.Fleets;

public class StreamFeedTests
{
    private readonly PlanSubscriber client = new();
    private TestFleet fleet = null!;
    private int orders;
    private int storeReads;
    private bool isStoreDown;

    [Theory]
    [InlineData("plans", false)]
    [InlineData("plans", true)]
    [InlineData("changes", false)]
    [InlineData("changes", true)]
    [InlineData("edits", false)]
    [InlineData("edits", true)]
    public async Task A_client_that_misses_versions_or_hears_them_twice_still_has_the_plan(
        string publish,
        bool wantsChanges
    )
    {
        var feed = await OpenAsync(publish, wantsChanges);
        (int Missed, int Heard)[] stretches = [(0, 1), (3, 1), (0, 20), (1, 2), (0, 1)];
        foreach (var (missed, heard) in stretches)
        {
            PlaceOrders(missed);
            var published = PlaceOrders(heard);
            Hear(await feed.TranslateAsync([.. published, published[0]]));

            client.AssertHas(Json.ToText(fleet.Plan));
        }

        var laterType = wantsChanges ? "plan.changed" : "plan.updated";
        Assert.Equal("plan.updated", client.Types[0]);
        Assert.All(client.Types.Skip(1), type => Assert.Equal(laterType, type));
    }

    [Fact]
    public async Task A_slow_client_is_passed_the_fleets_own_changes_with_no_read_of_the_whole_plan()
    {
        var feed = await OpenAsync("changes", wantsChanges: true);
        var backlog = new StreamBacklog(wantsChanges: true);
        var published = PlaceOrders(40);
        published.ForEach(backlog.Add);

        var sent = await feed.TranslateAsync(await backlog.TakeAsync(CancellationToken.None));

        Assert.Equal(published, sent);
        Assert.Equal(1, storeReads);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Only_a_client_that_asks_for_edits_is_sent_them(bool takesEdits)
    {
        var feed = await OpenAsync("edits", wantsChanges: true, takesEdits);

        var sent = await feed.TranslateAsync(PlaceOrders(1));
        Hear(sent);

        client.AssertHas(Json.ToText(fleet.Plan));
        Assert.Equal(takesEdits, Json.Read<PlanChanged>(sent[0].Json.Span).EditedRoutes is not null);
    }

    [Fact]
    public async Task On_the_fleets_own_worker_a_plan_becomes_a_change_without_being_written()
    {
        var feed = await OpenAsync("plans", wantsChanges: true);
        var backlog = new StreamBacklog(wantsChanges: true);
        var plan = OutgoingMessage.Of(fleet.Send(Delivery("a", 1)).Plan);
        backlog.Add(plan);

        Hear(await feed.TranslateAsync(await backlog.TakeAsync(CancellationToken.None)));

        client.AssertHas(Json.ToText(fleet.Plan));
        Assert.Equal(0, plan.WrittenBytes);
    }

    [Fact]
    public async Task After_a_gap_nothing_is_sent_until_the_store_answers()
    {
        var feed = await OpenAsync("changes", wantsChanges: true);
        PlaceOrders(1);

        isStoreDown = true;
        Assert.Empty(await feed.TranslateAsync(PlaceOrders(2)));
        isStoreDown = false;
        Hear(await feed.CatchUpAsync());

        client.AssertHas(Json.ToText(fleet.Plan));
    }

    /// <summary>As a worker gets it that does not hold the fleet.</summary>
    private static OutgoingMessage FromBroker(FleetMessage message) => OutgoingMessage.Read(Json.ToBytes(message));

    private async Task<StreamFeed> OpenAsync(string publish, bool wantsChanges, bool takesEdits = false)
    {
        fleet = new TestFleet($"'publish':'{publish}'").Send(Van("v"), Van("w", x: 50));
        var feed = new StreamFeed(wantsChanges, ReadPlanAfterAsync) { TakesEdits = takesEdits };
        Hear(await feed.CatchUpAsync());
        return feed;
    }

    private Task<OutgoingMessage?> ReadPlanAfterAsync(long version)
    {
        storeReads++;
        return Task.FromResult(isStoreDown || fleet.Plan.Version <= version ? null : FromBroker(fleet.Plan));
    }

    /// <summary>Gives the plan or the change that each one led to.</summary>
    private List<OutgoingMessage> PlaceOrders(int count)
    {
        List<OutgoingMessage> published = [];
        while (published.Count < count)
        {
            orders++;
            fleet.Send(Delivery($"o{orders}", x: orders * 7 % 50));
            published.Add(FromBroker(fleet.Messages.Single(message => message is IPlanMessage)));
        }
        return published;
    }

    private void Hear(List<OutgoingMessage> messages) =>
        messages.ForEach(message => client.Hear(Encoding.UTF8.GetString(message.Json.Span)));
}
