using Dispatch.Worker.Telemetry;
using Microsoft.Extensions.Logging.Abstractions;

namespace Dispatch.Tests.Worker.Telemetry;

public class HealthProbeTests
{
    [Fact]
    public async Task A_probe_follows_its_server_down_and_up_within_a_second()
    {
        var clock = new TestClock();
        var second = TimeSpan.FromSeconds(1);
        var isDown = true;
        await using var readiness = new Readiness(clock, NullLogger.Instance);

        var probe = readiness.StartProbe("The store", _ => isDown ? throw new TimeoutException() : Task.CompletedTask);
        Assert.Equal(second, await clock.NextWaitAsync());
        Assert.False(probe.IsPassing);

        isDown = false;
        clock.Advance(second);
        Assert.Equal(second, await clock.NextWaitAsync());
        Assert.True(probe.IsPassing);
    }
}
