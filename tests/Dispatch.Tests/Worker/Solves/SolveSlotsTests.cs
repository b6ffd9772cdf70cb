using Dispatch.Solving.Configuration;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Solves;

namespace Dispatch.Tests.Worker.Solves;

public class SolveSlotsTests
{
    [Fact]
    public async Task A_search_waits_for_a_core_and_gives_it_back_even_if_it_never_calls_again()
    {
        using var cores = new SemaphoreSlim(0);
        using var slots = new SolveSlots(
            new SolveLimits(),
            threads: 1,
            cores,
            isRepairing: () => false,
            TimeProvider.System
        );
        var search = slots.RunAsync(options => Slice(options, () => true), CancellationToken.None);
        Assert.NotSame(search, await Task.WhenAny(search, Task.Delay(100)));
        cores.Release();
        await search;
        Assert.True(await cores.WaitAsync(TimeSpan.FromSeconds(60)));
    }

    [Fact]
    public async Task A_search_stands_aside_until_a_repair_is_over()
    {
        var looks = 0;
        using var cores = new SemaphoreSlim(1);
        using var slots = new SolveSlots(
            new SolveLimits(),
            threads: 1,
            cores,
            isRepairing: () => ++looks < 2,
            TimeProvider.System
        );
        Assert.Equal(2, await slots.RunAsync(options => Slice(options, () => looks), CancellationToken.None));
    }

    [Fact]
    public async Task The_cap_on_time_ends_a_search_that_has_no_time_of_its_own()
    {
        using var cores = new SemaphoreSlim(1);
        using var slots = new SolveSlots(
            new SolveLimits { MostSeconds = 0.01 },
            threads: 1,
            cores,
            isRepairing: () => false,
            TimeProvider.System
        );
        Assert.True(
            await slots.RunAsync(
                options => options.Stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(60)),
                CancellationToken.None
            )
        );
    }

    private static T Slice<T>(SolveOptions options, Func<T> then)
    {
        options.BetweenSlices!();
        return then();
    }
}
