using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace Dispatch.Tests.Worker;

/// <summary>
/// A clock that moves only when told to, and says when the code under test starts to wait. A test that moved it any
/// sooner would move it past a timer that is not set yet.
/// </summary>
internal sealed class TestClock : FakeTimeProvider
{
    /// <summary>Only turns a hang into a failure.</summary>
    private static readonly TimeSpan RealTimeLimit = TimeSpan.FromSeconds(100);

    private readonly Channel<TimeSpan> waits = Channel.CreateUnbounded<TimeSpan>();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        waits.Writer.TryWrite(dueTime);
        return timer;
    }

    /// <summary>The length of the next wait that was started, in the order of starting.</summary>
    public Task<TimeSpan> NextWaitAsync() => waits.Reader.ReadAsync().AsTask().WaitAsync(RealTimeLimit);

    /// <summary>Passes over other waits until one of this length is started.</summary>
    public async Task UntilWaitingForAsync(TimeSpan length)
    {
        while (await NextWaitAsync() != length) { }
    }

    /// <summary>Lets a wait of this length start and end.</summary>
    public async Task SitOutAsync(TimeSpan length)
    {
        await UntilWaitingForAsync(length);
        Advance(length);
    }
}
