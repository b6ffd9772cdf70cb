using Dispatch.Tests.Support;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Fleets;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker.Fleets;

[Collection(nameof(Servers))]
public sealed class TickingTests(Servers servers) : FleetsOnRedis(servers)
{
    [Fact]
    public async Task A_quiet_fleet_moves_with_the_clock_and_its_next_worker_raises_no_alert_again()
    {
        var clock = new TestClock();
        var start = clock.UnixSeconds();
        var first = StartWorker(clock);
        string[] events =
        [
            "{'type':'fleet.configured','travel':{'kind':'plane'}}",
            Van("v"),
            Delivery("a", 10, visit: $"'windows':[[0,{start + 20}]]"),
            Report("vehicle.departed", start, "v", "a"),
        ];
        await Ended(first.Deliver(events).Done);

        // The second tick's write replaces the outbox that holds the alert.
        await UntilAsync(clock, first, arrival: start + 21);
        await UntilAsync(clock, first, arrival: clock.UnixSeconds() + 1);
        await first.Lease.CancelAsync();
        var second = StartWorker(clock);
        await Ended(second.Fleets.PostAsync("f", second.Lease, new TakeUpFleet()));
        await UntilAsync(clock, second, arrival: clock.UnixSeconds() + 1);

        Assert.Single(first.Lease.RoutingKeys(), "f.alert");
        Assert.DoesNotContain("f.alert", second.Lease.RoutingKeys());
        Assert.Equal(Assert.Single(first.Lease.Plans()[^1].Alerts), Assert.Single(second.Lease.Plans()[^1].Alerts));
    }

    private static Task UntilAsync(TestClock clock, TestWorker worker, double arrival) =>
        Waiting.UntilAsync("a later estimate", () =>
        {
            var hasMoved = worker.Lease.Plans()[^1].Routes![0].Stops[0].Arrival >= arrival;
            if (!hasMoved)
                clock.Advance(TimeSpan.FromSeconds(5));
            return hasMoved;
        });
}
