using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Formats.Vroom;

/// <summary>The parts of a VROOM request that cannot start a live fleet.</summary>
public class VroomLiveSupportTests
{
    [Fact]
    public void A_live_fleet_refuses_each_rule_that_no_event_carries()
    {
        var live = new ReadOptions { IsLive = true };
        var refusal = Assert.Throws<InputException>(() => ProblemReader.Read(FuzzSeeds.Vroom, live));

        Assert.Equal(
            [
                "vehicles[0].max_travel_time",
                "vehicles[0].costs.per_task_hour",
                "vehicles[0].breaks[0].max_load",
                "vehicles[1] (no start)",
                "vehicles[1].profile (a second profile)",
                "jobs[0].service_per_type",
                "jobs[0].pickup (along with a delivery)",
            ],
            refusal.Errors.Select(error => error.Path).OrderBy(path => path[0] == 'j')
        );
    }
}
