using Dispatch.Worker.Fleets;

namespace Dispatch.Tests.Worker.Fleets;

public class FleetThreadsTests
{
    /// <summary>Only turns a hang into a failure.</summary>
    private static readonly TimeSpan RealTimeLimit = TimeSpan.FromSeconds(60);

    [Fact]
    public async Task Slow_work_never_keeps_its_caller_and_takes_only_a_few_of_the_pools_threads()
    {
        var threads = new FleetThreads(searchThreads: 1);
        using var release = new ManualResetEventSlim();

        var running = Enumerable.Range(0, 12).Select(_ => threads.RunAsync(IsOnPoolOnceReleased)).ToList();
        release.Set();

        Assert.Equal(Enumerable.Range(0, 12).Select(number => number < 5), await Task.WhenAll(running));

        bool IsOnPoolOnceReleased()
        {
            Assert.True(release.Wait(RealTimeLimit));
            return Thread.CurrentThread.IsThreadPoolThread;
        }
    }
}
