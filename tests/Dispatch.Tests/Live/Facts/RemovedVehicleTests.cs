using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Facts;

public class RemovedVehicleTests
{
    [Fact]
    public void A_vehicle_with_stranded_goods_is_remembered_where_it_stood_until_it_is_back_or_forgotten()
    {
        var fleet = new TestFleet().Send(
            Van("van"),
            Delivery("goods", 100),
            Report("vehicle.departed", 0, "van", "goods", "'loaded':['goods']"),
            Fix(40, "van", 40),
            Report("vehicle.removed", 50, "van")
        );
        for (var other = 0; other < 2 * RemovedVehicle.MostRemembered; other++)
            fleet.Send(Van($"other-{other}"), Report("vehicle.removed", 60, $"other-{other}"));

        var removed = fleet.Recovered().Facts.RemovedVehicles!;
        Assert.Equal(RemovedVehicle.MostRemembered + 1, removed.Count);
        Assert.Equal((40, 50), (removed["van"].Place.X, removed["van"].Since));
        Assert.Equal(new Cause(CauseKind.VehicleRemoved) { Vehicle = "van" }, fleet.Plan.Unassigned.Single().Cause);

        fleet.Send(Van("van"));
        Assert.DoesNotContain("van", fleet.Fleet.Facts.RemovedVehicles!.Keys);

        fleet.Send(Report("vehicle.removed", 70, "van", null, "'forget':true"));
        Assert.DoesNotContain("van", fleet.Recovered().Facts.RemovedVehicles!.Keys);
    }
}
