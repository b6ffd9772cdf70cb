using System.Net;
using System.Net.ServerSentEvents;
using System.Text;
using System.Threading.Channels;
using Dispatch.Tests.Support;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker;

/// <summary>A fleet with <c>publish: changes</c>, on real servers.</summary>
[Collection(nameof(Servers))]
public sealed class PlanChangeTests(Servers servers) : IAsyncLifetime
{
    private const string Fleet = "changing";
    private const string Changes = "{'type':'fleet.configured','publish':'changes'}";

    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(1);

    public Task InitializeAsync() => servers.Pair.ResetAsync();

    public Task DisposeAsync() => servers.Pair.ResetAsync();

    [Fact]
    public async Task Subscribers_streams_and_replays_keep_the_whole_plan_through_a_takeover_and_a_removal()
    {
        using var first = await new WorkerProcess(servers).StartAsync();
        await using var connection = await servers.ConnectAsync();
        var queue = await SubscribeAsync(connection);
        await first.ApplyAsync(Fleet, SampleEvents.Plane, Changes, Van("v"));

        using var second = await new WorkerProcess(servers).StartAsync();
        var plain = await OpenStreamAsync(second, "");
        var changes = await OpenStreamAsync(second, "?changes=true");
        Follower[] followers = [queue, plain, changes];
        await PlaceAsync(second, "a", followers);
        Assert.Equal(["plan.updated", "plan.changed"], queue.Subscriber.Types);

        first.Kill();
        await PlaceAsync(second, "b", followers);
        Assert.Equal("plan.changed", queue.Subscriber.Types[^1]);

        await second.ApplyAsync(Fleet, "{'type':'fleet.removed'}");
        await second.ApplyAsync(Fleet, SampleEvents.Plane, Changes, Van("v"));
        await PlaceAsync(second, "c", followers);
        Assert.DoesNotContain("plan.changed", plain.Subscriber.Types);
        Assert.DoesNotContain("plan.updated", changes.Subscriber.Types.Skip(1));

        Assert.Contains("\"publish\":\"changes\"", await second.Http.GetStringAsync($"/v1/fleets/{Fleet}/export"));
        var (status, _) = await second.GetAsync($"/v1/fleets/{Fleet}/stream?changes=perhaps");
        Assert.Equal(HttpStatusCode.BadRequest, status);

        // The replay joins a fleet whose whole plan it has never heard.
        await second.ApplyAsync(
            Fleet,
            "{'type':'order.cancelled','order':'c'}",
            "{'type':'vehicle.removed','vehicle':'v'}"
        );
        string[] day = [SampleEvents.Plane, Van("w"), Delivery("d", 2), Delivery("e", 3)];
        second.Folder.With("day", string.Join('\n', day.Select(json => Wire(json, Fleet))));
        var report = second.Folder.Run($"replay day --rabbitmq {servers.RabbitMq} --speed 1000 --format json").Json;
        Assert.Equal(2, report.GetProperty("totals").GetProperty("served").GetInt32());
    }

    private static async Task PlaceAsync(WorkerProcess worker, string order, Follower[] followers)
    {
        await worker.ApplyAsync(Fleet, Delivery(order, 5));
        var plan = await worker.Http.GetStringAsync($"/v1/fleets/{Fleet}/plan");
        var version = Messages.WireObject.Parse<Messages.PlanUpdated>(plan).Version;
        foreach (var (subscriber, messages) in followers)
        {
            while (subscriber.Plan?.Version != version && await messages.MoveNextAsync().AsTask().WaitAsync(Timeout))
                subscriber.Hear(messages.Current);
            subscriber.AssertHas(plan);
        }
    }

    private static async Task<Follower> OpenStreamAsync(WorkerProcess worker, string query)
    {
        var stream = await worker.Http.GetStreamAsync($"/v1/fleets/{Fleet}/stream{query}");
        var messages = SseParser.Create(stream).EnumerateAsync().Select(item => item.Data);
        return new Follower(new PlanSubscriber(), messages.GetAsyncEnumerator());
    }

    private static async Task<Follower> SubscribeAsync(IConnection connection)
    {
        var channel = await connection.CreateChannelAsync();
        var queue = (await channel.QueueDeclareAsync()).QueueName;
        await channel.QueueBindAsync(queue, Messages.PlanUpdated.Exchange, $"{Fleet}.plan");

        var messages = Channel.CreateUnbounded<string>();
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
            messages.Writer.WriteAsync(Encoding.UTF8.GetString(delivery.Body.Span)).AsTask();
        await channel.BasicConsumeAsync(queue, autoAck: true, consumer);
        return new Follower(new PlanSubscriber(), messages.Reader.ReadAllAsync().GetAsyncEnumerator());
    }

    private sealed record Follower(PlanSubscriber Subscriber, IAsyncEnumerator<string> Messages);
}
