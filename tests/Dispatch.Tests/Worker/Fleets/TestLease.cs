using System.Collections.Concurrent;
using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Worker.Messaging;

namespace Dispatch.Tests.Worker.Fleets;

/// <summary>A lease that records what is published, and that a test can end at the worst moment.</summary>
internal sealed class TestLease : CancellationTokenSource, ILease
{
    private readonly AsyncLocal<bool> keepsQueue = new();

    public ConcurrentQueue<OutgoingMessage> Published { get; } = [];

    /// <summary>The lease is lost just before messages that include such a one are published.</summary>
    public Func<OutgoingMessage, bool> LoseAt { get; set; } = _ => false;

    /// <summary>The lease is gone, but its worker learns that only when it asks.</summary>
    public bool IsLostUnnoticed { get; set; }

    public CancellationToken Lost => Token;

    public List<Plan> Plans() =>
        [.. Published.Where(message => message.IsPlan).Select(message => Json.Read<Plan>(message.Json.Span))];

    public IEnumerable<string> RoutingKeys() => Published.Select(message => message.RoutingKey);

    public async Task KeepQueueAsync(Func<Task> step)
    {
        Assert.False(keepsQueue.Value, "One step has started another.");
        keepsQueue.Value = true;
        await step();
    }

    public Task ConfirmAsync() => IsLostUnnoticed ? LoseAsync() : Task.CompletedTask;

    public async Task PublishAsync(IReadOnlyList<OutgoingMessage> messages, string? trace, bool compress)
    {
        var isOrdered = messages.Any(message => message.Source is not EventRejected);
        Assert.True(keepsQueue.Value || !isOrdered, "Another worker could get the queue before this is published.");
        if (messages.Any(LoseAt))
            await LoseAsync();
        foreach (var message in messages)
            Published.Enqueue(message);
    }

    public Task ReplyAsync(string receipt, Reply reply) => Task.CompletedTask;

    private async Task LoseAsync()
    {
        await CancelAsync();
        Lost.ThrowIfCancellationRequested();
    }
}
