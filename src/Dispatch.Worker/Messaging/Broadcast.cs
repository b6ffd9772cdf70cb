using System.Text.Json;
using System.Threading.Channels;
using MassTransit;

namespace Dispatch.Worker;

/// <summary>Hands a fleet's messages to its open streams, and never waits for one. With a broker, a fleet is followed there for as long as it has streams.</summary>
internal sealed class Broadcast(Consumers? broker)
{
    private readonly Dictionary<string, Audience> audiences = [];

    /// <summary>Returns once nothing that is published can be missed.</summary>
    public async Task<Subscription> SubscribeAsync(string fleet)
    {
        var subscription = new Subscription(fleet, this);
        Audience? audience;
        lock (audiences)
        {
            if (!audiences.TryGetValue(fleet, out audience))
                audience = audiences[fleet] = new Audience(Task.Run(() => FollowAsync(fleet)), []);
            audience.Subscriptions.Add(subscription);
        }
        try
        {
            await audience.Feed;
            return subscription;
        }
        catch
        {
            await subscription.DisposeAsync();
            throw;
        }
    }

    public void Publish(Outgoing outgoing)
    {
        lock (audiences)
            audiences
                .GetValueOrDefault(outgoing.Fleet)
                ?.Subscriptions.ForEach(subscription => subscription.Add(outgoing));
    }

    private async Task<IAsyncDisposable?> FollowAsync(string fleet) =>
        broker is null
            ? null
            : await broker.ConnectAsync(
                $"dispatch.stream.{Guid.NewGuid():N}",
                queue => Buses.Follow(queue, fleet, ConsumeAsync),
                CancellationToken.None,
                isEssential: false
            );

    private Task ConsumeAsync(ConsumeContext<RawMessage> delivery)
    {
        try
        {
            var json = delivery.ReceiveContext.Body.GetBytes();
            if (
                !json.AsSpan().ContainsAny("\r\n"u8)
                && Outgoing.Read(json) is { Type: not null, Fleet: not null } message
                && !message.Type.Any(char.IsControl)
            )
                Publish(message);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            // Something other than a fleet has published to the plans' exchange.
        }
        return Task.CompletedTask;
    }

    private async ValueTask LeaveAsync(Subscription subscription)
    {
        Audience audience;
        lock (audiences)
        {
            (audience = audiences[subscription.Fleet]).Subscriptions.Remove(subscription);
            if (audience.Subscriptions.Count > 0)
                return;
            audiences.Remove(subscription.Fleet);
        }
        if (audience.Feed.IsCompletedSuccessfully && await audience.Feed is { } feed)
            await feed.DisposeAsync();
    }

    private sealed record Audience(Task<IAsyncDisposable?> Feed, List<Subscription> Subscriptions);

    /// <summary>A reader that falls behind loses its oldest messages, and always keeps the newest plan.</summary>
    internal sealed class Subscription(string fleet, Broadcast owner) : IAsyncDisposable
    {
        private const int MostBytes = 8 << 20;
        private const int MostPlans = 16;
        private readonly Channel<bool> signal = Channel.CreateBounded<bool>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
        );
        private readonly List<Outgoing> backlog = [];
        private int plans;
        private int planBytes;
        private int otherBytes;

        public string Fleet => fleet;

        public async Task<Outgoing[]> TakeAsync(CancellationToken cancel)
        {
            await signal.Reader.ReadAsync(cancel);
            lock (backlog)
            {
                Outgoing[] taken = [.. backlog];
                backlog.Clear();
                plans = 0;
                planBytes = 0;
                otherBytes = 0;
                return taken;
            }
        }

        public void Add(Outgoing outgoing)
        {
            lock (backlog)
            {
                if (outgoing.IsPlan && (plans >= MostPlans || planBytes > MostBytes))
                {
                    backlog.RemoveAll(old => old.IsPlan);
                    plans = 0;
                    planBytes = 0;
                }
                if (otherBytes > MostBytes)
                    backlog.RemoveAll(old =>
                        !old.IsPlan && otherBytes > MostBytes / 2 && (otherBytes -= old.Json.Length) >= 0
                    );
                backlog.Add(outgoing);
                if (outgoing.IsPlan)
                {
                    plans = plans + 1;
                    planBytes = planBytes + outgoing.Json.Length;
                }
                else
                    otherBytes += outgoing.Json.Length;
            }
            signal.Writer.TryWrite(true);
        }

        public ValueTask DisposeAsync() => owner.LeaveAsync(this);
    }
}
