using Dispatch.Worker.Clocks;
using Dispatch.Worker.Messaging;
using Microsoft.Extensions.Time.Testing;

namespace Dispatch.Tests.Worker.Clocks;

public class DeadlineTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly FakeTimeProvider clock = new();

    [Fact]
    public void It_expires_at_its_limit_and_no_sooner()
    {
        using var deadline = new Deadline(Minute, clock, CancellationToken.None);
        var instant = TimeSpan.FromMilliseconds(1);

        clock.Advance(Minute - instant);
        Assert.False(deadline.Token.IsCancellationRequested);

        clock.Advance(instant);
        Assert.True(deadline.Token.IsCancellationRequested);
    }

    [Fact]
    public void It_expires_with_its_outer_token()
    {
        using var outer = new CancellationTokenSource();
        using var deadline = new Deadline(Minute, clock, outer.Token);

        outer.Cancel();

        Assert.True(deadline.Token.IsCancellationRequested);
    }

    [Fact]
    public void A_callback_that_throws_does_not_reach_the_timer()
    {
        using var deadline = new Deadline(Minute, clock, CancellationToken.None);
        deadline.Token.Register(() => throw new ObjectDisposedException("a connection"));

        Assert.Null(Record.Exception(() => clock.Advance(Minute)));
    }

    [Fact]
    public async Task A_receipt_does_not_outlive_its_deadline()
    {
        var receipts = new Receipts();
        var deadline = new Deadline(Minute, clock, CancellationToken.None);
        var (receipt, reply) = receipts.Expect(deadline.Token);

        deadline.Dispose();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reply);
        Assert.False(receipts.TryDeliver(receipt, Reply.Empty));
    }
}
