using System.Text;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using Dispatch.Worker.Fleets;
using StackExchange.Redis;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker.Fleets;

/// <summary>Redis loses writes that it had confirmed, while a worker still holds the fleet.</summary>
[Collection(nameof(Servers))]
public class WriteBackTests(Servers servers) : StoredFleets(servers)
{
    private const string VanWithId = "{'type':'vehicle.added','id':'first','vehicle':{'id':'v','start':{'x':0,'y':0}}}";

    [Fact]
    public async Task An_empty_store_gets_the_fleet_back_with_its_version_and_its_event_ids()
    {
        var fleet = await StartAsync();
        await EmptyAsync();

        await ApplyAsync(fleet, Delivery("b", 2), Cancel("a"));

        Assert.Contains("Redis has lost data: of fleet f it held nothing", Log);
        Assert.Equal([1, 2], Lease.Plans().Select(plan => plan.Version));
        Assert.Equal(["f"], await Store.FleetNamesAsync());
        Assert.NotNull(await Store.ClosedOrderAsync("f", "a"));
        await AssertStoredAsync(fleet);
        Assert.Equal(Outcome.Duplicate, (await ApplyAsync(await ClaimAsync(), VanWithId))[0].Outcome);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_older_copy_is_replaced(bool isFromBeforeTheClaim)
    {
        var fleet = await StartAsync();
        var backup = Backup();
        await ApplyAsync(fleet, Delivery("b", 2));
        if (isFromBeforeTheClaim)
            fleet = await ClaimAsync();
        await RestoreAsync(backup);

        await ApplyAsync(fleet, Delivery("c", 3));

        Assert.Contains("it held an older copy, at plan 1", Log);
        await AssertStoredAsync(fleet);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_takeover_stands_even_if_it_began_from_less(bool beginsFromNothing)
    {
        var former = await StartAsync();
        var backup = Backup();
        await ApplyAsync(former, Delivery("b", 2));
        await ApplyAsync(former, Delivery("c", 3));
        await RestoreAsync(beginsFromNothing ? [] : backup);
        var successor = await ClaimAsync();
        await ApplyAsync(successor, SampleEvents.Plane, Van("w"));

        Assert.False(await former.IsCurrentAsync());
        await Assert.ThrowsAsync<FleetTakenException>(() => ApplyAsync(former, Delivery("d", 4)));

        Assert.Contains("was written by another worker", Log);
        await AssertStoredAsync(successor);
    }

    [Fact]
    public async Task The_holders_copy_replaces_what_its_predecessor_wrote_back()
    {
        var predecessor = await StartAsync();
        var holder = await ClaimAsync();
        await ApplyAsync(holder, Delivery("b", 2));
        await EmptyAsync();
        await predecessor.ClearOutboxAsync();

        await ApplyAsync(holder, Delivery("c", 3));

        await Assert.ThrowsAsync<FleetTakenException>(predecessor.ClearOutboxAsync);
        await AssertStoredAsync(holder);
    }

    [Fact]
    public async Task A_worker_without_its_lease_writes_nothing_back()
    {
        var fleet = await StartAsync();
        await EmptyAsync();
        Lease.IsLostUnnoticed = true;

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => ApplyAsync(fleet, Delivery("b", 2)));

        Assert.Empty(KeysLike("*"));
    }

    [Fact]
    public async Task An_idle_fleet_is_written_back_with_no_event()
    {
        var clock = new TestClock();
        var services = Services with { Clock = clock };
        await using var fleets = new FleetRegistry(services);
        var events = EventReader.ReadAll(Encoding.UTF8.GetBytes(Wire(SampleEvents.Plane)));
        await fleets.PostAsync("f", Lease, new ApplyEvents([.. events], trace: null));
        await Waiting.UntilAsync("the plan", () => !Lease.Published.IsEmpty);
        await fleets.StopSearchingAsync();
        await EmptyAsync();

        await using var watch = new StoreWatch(services, fleets);
        clock.Advance(TimeSpan.FromSeconds(2));

        await Waiting.UntilAsync("the fleet to be back", async () => (await Store.FleetNamesAsync()).Length == 1);
        Assert.Equal(1, (await Store.HeadAsync("f"))!.Version);
    }

    private async Task<DurableFleet> StartAsync()
    {
        var fleet = await ClaimAsync();
        await ApplyAsync(fleet, SampleEvents.Plane, VanWithId, Delivery("a", 1));
        return fleet;
    }

    private (RedisKey Key, byte[] Dump)[] Backup() => [.. KeysLike("*").Select(key => (key, Database.KeyDump(key)!))];

    private async Task RestoreAsync((RedisKey Key, byte[] Dump)[] backup)
    {
        await EmptyAsync();
        foreach (var (key, dump) in backup)
            await Database.KeyRestoreAsync(key, dump);
    }
}
