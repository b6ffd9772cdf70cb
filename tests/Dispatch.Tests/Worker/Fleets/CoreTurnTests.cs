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

        Assert.False(first.TryUse(() => Assert.Fail("A lapsed turn has no core to run on."), new Holds()));
        Assert.Equal(0, cores.CurrentCount);
    }

    [Fact]
    public async Task A_slice_that_lasts_from_one_sweep_to_the_next_gives_up_its_core_and_only_once()
    {
        using var cores = new SemaphoreSlim(1);
        var holds = new Holds();
        var turn = new CoreTurn(cores, clock, CancellationToken.None);
        await turn.Granted;

        Assert.True(turn.TryUse(Overrun, holds));

        Assert.Equal(1, cores.CurrentCount);

        void Overrun()
        {
            holds.Sweep();
            Assert.Equal(0, cores.CurrentCount);
            holds.Sweep();
            Assert.Equal(1, cores.CurrentCount);
        }
    }
}
