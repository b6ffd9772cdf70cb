using System.Text.Json;
using Dispatch.Worker.Transport;
using MassTransit;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// Hands a fleet's messages to its open streams, and never waits for one. With a broker, and so with
/// <paramref name="consumers"/>, a fleet is followed there for as long as it has streams.
/// </summary>
internal sealed class StreamBroadcaster(Consumers? consumers)
{
    private readonly Dictionary<string, Topic> topics = [];

    /// <summary>Returns once nothing that is published can be missed.</summary>
    public async Task<Subscription> SubscribeAsync(string fleet, bool wantsChanges)
    {
        var subscription = new Subscription(fleet, new StreamBacklog(wantsChanges), this);
        var topic = Add(subscription);
        try
        {
            await topic.Consumer;
            return subscription;
        }
        catch
        {
            await subscription.DisposeAsync();
            throw;
        }
    }

    public void Publish(OutgoingMessage message)
    {
        Subscription[] subscriptions;
        lock (topics)
            subscriptions = topics.TryGetValue(message.Fleet, out var topic) ? [.. topic.Subscriptions] : [];

        // Outside the lock, which all fleets share, since this may write a large plan's JSON.
        foreach (var subscription in subscriptions)
            subscription.Backlog.Add(message);
    }

    /// <summary>Null if something other than a fleet has published this to the plans' exchange.</summary>
    private static OutgoingMessage? ReadFleetMessage(ConsumeContext delivery)
    {
        try
        {
            var json = delivery.DecompressedBody();

            // A line break, raw or in the type, would end a stream's event early.
            if (json.AsSpan().ContainsAny("\r\n"u8))
                return null;

            var message = OutgoingMessage.Read(json);
            var isWellFormed = message is { Type: not null, Fleet: not null } && !message.Type.Any(char.IsControl);
            return isWellFormed ? message : null;
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or FormatException or InvalidDataException)
        {
            return null;
        }
    }

    private Topic Add(Subscription subscription)
    {
        var fleet = subscription.Fleet;
        lock (topics)
        {
            if (!topics.TryGetValue(fleet, out var topic))
            {
                topic = new Topic(Task.Run(() => FollowAsync(fleet)), []);
                topics[fleet] = topic;
            }
            topic.Subscriptions.Add(subscription);
            return topic;
        }
    }

    private async ValueTask RemoveAsync(Subscription subscription)
    {
        Topic topic;
        lock (topics)
        {
            topic = topics[subscription.Fleet];
            topic.Subscriptions.Remove(subscription);
            if (topic.Subscriptions.Count > 0)
                return;
            topics.Remove(subscription.Fleet);
        }

        if (topic.Consumer.IsCompletedSuccessfully && await topic.Consumer is { } consumer)
            await consumer.DisposeAsync();
    }

    private async Task<IAsyncDisposable?> FollowAsync(string fleet)
    {
        if (consumers is null)
            return null;

        var endpoint = QueueEndpoint.Following(fleet, $"dispatch.stream.{Guid.NewGuid():N}", ConsumeAsync);
        return await consumers.ConnectAsync(endpoint, CancellationToken.None, isEssential: false);
    }

    private Task ConsumeAsync(ConsumeContext<RawMessage> delivery)
    {
        if (ReadFleetMessage(delivery) is { } message)
            Publish(message);
        return Task.CompletedTask;
    }

    /// <summary>One fleet's subscriptions, and the consumer that feeds them if there is a broker.</summary>
    private sealed record Topic(Task<IAsyncDisposable?> Consumer, List<Subscription> Subscriptions);

    /// <summary>One stream's hold on a fleet's messages, until it is disposed.</summary>
    internal sealed class Subscription(string fleet, StreamBacklog backlog, StreamBroadcaster owner) : IAsyncDisposable
    {
        public string Fleet => fleet;

        public StreamBacklog Backlog => backlog;

        /// <inheritdoc cref="StreamBacklog.TakeAsync"/>
        public Task<OutgoingMessage[]> TakeAsync(CancellationToken cancel) => Backlog.TakeAsync(cancel);

        public ValueTask DisposeAsync() => owner.RemoveAsync(this);
    }
}
