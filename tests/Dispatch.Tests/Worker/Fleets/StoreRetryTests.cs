using Dispatch.Worker.Fleets;
using Dispatch.Worker.Telemetry;
using Microsoft.Extensions.Logging.Abstractions;
using StackExchange.Redis;

namespace Dispatch.Tests.Worker.Fleets;

public sealed class StoreRetryTests : IAsyncLifetime, IAsyncDisposable
{
    private readonly TestClock clock = new();
    private readonly Readiness readiness;
    private readonly StoreRetry retry;
    private bool isDown = true;
    private int attempts;

    public StoreRetryTests()
    {
        readiness = new Readiness(clock, NullLogger.Instance);
        retry = new StoreRetry(readiness, clock, NullLogger.Instance);
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await readiness.DisposeAsync();

    ValueTask IAsyncDisposable.DisposeAsync() => new(DisposeAsync());

    [Fact]
    public async Task Delays_double_up_to_a_second_and_stay_there_however_long_the_outage()
    {
        var write = retry.RunAsync("f", WriteAsync, CancellationToken.None);

        // Past the attempt at which a doubled delay would overflow even a double.
        const int Failures = 1100;
        List<double> delays = [];
        while (delays.Count < Failures)
        {
            var delay = await clock.NextWaitAsync();
            delays.Add(delay.TotalMilliseconds);
            isDown = delays.Count < Failures;
            clock.Advance(delay);
        }

        Assert.Equal(Failures + 1, await write);
        Assert.Equal([50, 100, 200, 400, 800], delays[..5]);
        Assert.All(delays[5..], delay => Assert.Equal(1000, delay));
    }

    [Fact]
    public async Task The_worker_is_not_ready_until_the_write_goes_through()
    {
        var write = retry.RunAsync("f", WriteAsync, CancellationToken.None);
        clock.Advance(await clock.NextWaitAsync());
        var secondDelay = await clock.NextWaitAsync();
        Assert.Contains("not taking writes", readiness.UnreadyReason);

        isDown = false;
        clock.Advance(secondDelay);
        await write;
        Assert.Null(readiness.UnreadyReason);
    }

    [Fact]
    public async Task A_fleet_that_is_stopped_makes_no_more_attempts()
    {
        using var stop = new CancellationTokenSource();
        var write = retry.RunAsync("f", WriteAsync, stop.Token);
        await clock.NextWaitAsync();

        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => write);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => retry.RunAsync("f", WriteAsync, stop.Token));
        Assert.Equal(1, attempts);
        Assert.Null(readiness.UnreadyReason);
    }

    [Fact]
    public async Task A_write_that_went_through_counts_even_if_the_fleet_was_stopped_meanwhile()
    {
        using var stop = new CancellationTokenSource();

        Assert.True(await retry.RunAsync("f", StopAndSucceed, stop.Token));

        Task<bool> StopAndSucceed()
        {
            stop.Cancel();
            return Task.FromResult(true);
        }
    }

    [Fact]
    public async Task A_fault_that_waiting_cannot_cure_is_thrown_at_once()
    {
        var damaged = Task.FromException<int>(new InvalidDataException());

        await Assert.ThrowsAsync<InvalidDataException>(() =>
            retry.RunAsync("f", () => damaged, CancellationToken.None)
        );
    }

    private Task<int> WriteAsync()
    {
        attempts++;
        return isDown ? Task.FromException<int>(new RedisException("down")) : Task.FromResult(attempts);
    }
}
