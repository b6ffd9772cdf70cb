using Dispatch.Contracts.Events;
using Dispatch.Formats;
using Dispatch.Formats.Problems;

namespace Dispatch.Tests.Formats;

/// <summary>The events that start a live fleet from a file.</summary>
public class FleetSeedTests
{
    [Fact]
    public void A_live_fleet_gets_the_vehicles_that_it_needs_or_only_the_orders()
    {
        var live = new ReadOptions { IsLive = true };
        var ordersOnly = FleetSeed.Of(ProblemReader.Read("id,lat,lon\na,52,13", live), "north");

        Assert.Equal([typeof(OrderPlaced)], ordersOnly.Events.Select(change => change.GetType()));

        var rows = string.Concat(Enumerable.Range(1, 40).Select(number => $"{number},52.1,13,1\n"));
        var options = live with { Table = new() { Capacity = "10" } };
        var seed = FleetSeed.Of(ProblemReader.Read("id,lat,lon,load\ndepot,52,13\n" + rows, options), "north");

        Assert.Equal(
            (6, 40, 46),
            (seed.Events.OfType<VehicleAdded>().Count(), seed.Events.OfType<OrderPlaced>().Count(), seed.Events.Length)
        );
    }
}
