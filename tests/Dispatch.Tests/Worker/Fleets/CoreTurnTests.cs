using Dispatch.Worker.Fleets;

namespace Dispatch.Tests.Worker.Fleets;

public class CoreTurnTests
{
    private readonly TestClock clock = new();

    [Fact]
    public async Task A_turn_that_is_not_used_within_a_slice_gives_its_core_to_the_next()
    {
        using var cores = new SemaphoreSlim(1);
        var first = new CoreTurn(cores, clock, CancellationToken.None);
        var second = new CoreTurn(cores, clock, CancellationToken.None);
        await first.Granted;
        Assert.False(second.Granted.IsCompleted);

        await clock.SitOutAsync(CoreTurn.Slice);
        await second.Granted;

        first.Use(() => Assert.Fail("A lapsed turn has no core to run on."));
        Assert.Equal(0, cores.CurrentCount);
    }
}
