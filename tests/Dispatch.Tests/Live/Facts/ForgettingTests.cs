using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Live;
using Dispatch.Live.Storage;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Live.SampleFleets;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Facts;

/// <summary>The facts do not grow with the days, even if a driver falls silent.</summary>
public class ForgettingTests
{
    private const double Hour = 3600;
    private const double Day = 24 * Hour;

    [Fact]
    public void A_van_that_never_returns_keeps_no_lapsed_jam_and_no_failed_goods_for_long()
    {
        var fleet = OnTheRoad().Send(Report("stop.failed", 100, "v", "a"), Report("vehicle.departed", 100, "v"));
        var facts = fleet.Fleet.Facts;
        for (var time = Hour; time < 30 * Day; time += Hour)
        {
            fleet.Send(Jam(time));

            Assert.InRange(facts.Traffic.Count, 1, time < 7 * Hour ? 7 : 1);
            Assert.Equal(time <= 7 * Day, facts.Leftovers.ContainsKey("a"));
        }

        Assert.Equal(Json.ToText(facts), Json.ToText(fleet.Recovered().Facts));
    }

    [Fact]
    public void A_leg_of_several_days_keeps_every_jam_that_it_drove_through()
    {
        var fleet = new TestFleet()
            .Send(Van("v"), Delivery("a", 3 * Day))
            .Send(Report("vehicle.departed", 0, "v", "a"));
        for (var hour = 0; hour < 60; hour++)
            fleet.Send(Jam(hour * Hour));

        Assert.Equal(3 * Day + 60 * 300, fleet.StopOf("a").Arrival, tolerance: 1e-3);
    }

    [Fact]
    public void A_stored_log_may_unload_goods_that_were_on_their_vehicle_for_longer()
    {
        var before = OnTheRoad().Send(Report("stop.failed", 100, "v", "a"));
        var unloaded = new OrderUnloaded("a", Vehicle: "v") { Time = 20 * Day };
        LogEntry[] log = [new(19 * Day, 1, [], []), new(20 * Day, 1, [], [unloaded])];
        var fleet = new Fleet("f", new FleetOptions(), new StoredFleet(before.Fleet.Facts, log, null, 9, null));

        Assert.Equal("v", fleet.Facts.Orders["a"].Aboard);
    }

    [Fact]
    public void The_breaks_of_earlier_days_are_forgotten()
    {
        var fleet = new TestFleet().Send(Van("v"));
        for (var day = 0; day < 10; day++)
        {
            var van = Van("v", $"'breaks':[{{'id':'lunch{day}','service':60}}]");
            fleet.Send(
                Tick(day * Day),
                van.Replace("vehicle.added", "vehicle.changed"),
                Report("stop.completed", day * Day, "v", more: "'kind':'break'")
            );
        }

        Assert.Equal(["lunch8", "lunch9"], fleet.Fleet.Facts.Vehicles["v"].BreaksTaken.Keys);
    }

    /// <summary>It lasts for ten minutes, and costs five.</summary>
    private static string Jam(double time) =>
        $"{{'type':'traffic.changed','key':'k{time}','factor':0.5,'time':{time},'until':{time + 600}}}";
}
