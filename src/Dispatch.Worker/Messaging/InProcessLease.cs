namespace Dispatch.Worker.Messaging;

/// <summary>With no broker there is one worker, which holds every fleet for as long as it runs.</summary>
internal sealed class InProcessLease(StreamBroadcaster streams) : ILease
{
    public CancellationToken Lost => CancellationToken.None;

    public Task ConfirmAsync() => Task.CompletedTask;

    public Task PublishAsync(IReadOnlyList<OutgoingMessage> messages, string? trace, bool compress)
    {
        foreach (var message in messages)
            streams.Publish(message);
        return Task.CompletedTask;
    }

    /// <summary>There is no other worker to reply to.</summary>
    public Task ReplyAsync(string receipt, Reply reply) => Task.CompletedTask;
}
