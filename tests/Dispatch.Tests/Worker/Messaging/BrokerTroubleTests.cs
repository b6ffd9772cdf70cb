using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Dispatch.Tests.Support;
using Dispatch.Tests.Worker.Fleets;
using Dispatch.Worker.Store;
using Dispatch.Worker.Transport;
using Microsoft.Extensions.Logging.Abstractions;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using StackExchange.Redis;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker.Messaging;

/// <summary>A real broker that runs, and yet does not take a message or gives its queue to another.</summary>
[Collection(nameof(Servers))]
public sealed class BrokerTroubleTests(Servers servers) : OnEmptyServers(servers)
{
    private const string EventQueue = "dispatch.events.0";

    [Fact]
    public async Task A_full_queue_misses_messages_and_holds_up_nobody_and_the_others_get_each_once()
    {
        using var worker = await new WorkerProcess(Servers).StartAsync();
        var full = await SubscribeAsync("#", new() { ["x-max-length"] = 0, ["x-overflow"] = "reject-publish" });
        var sound = await SubscribeAsync("*.plan");

        await worker.ApplyAsync("first", SampleEvents.Plane);
        await worker.ApplyAsync("first", Van("v"));
        await worker.ApplyAsync("second", SampleEvents.Plane);

        Assert.Equal(["first 1", "first 2", "second 1"], await TakePlansAsync(sound));
        Assert.InRange(await MetricAsync(worker, "dispatch_publish_failures_total", "refused"), 3, 4);
        await LoggedAsync(worker, "A subscriber's queue is full");
        Assert.Single(Regex.Matches(worker.Log, "A subscriber's queue is full"));

        // Requests are taken one at a time, so the first one's reply stands before the second.
        await RequestSolveAsync("{}", replyTo: full);
        await RequestSolveAsync("{}", replyTo: sound);
        await Waiting.ForAsync("the second refusal", () => Channel.BasicGetAsync(sound, autoAck: true));
    }

    [Fact]
    public async Task What_is_over_the_brokers_own_limit_is_left_out_and_closes_no_channel()
    {
        await using var limit = await Servers.Pair.LimitMessageSizeAsync(5000);
        using var worker = await new WorkerProcess(Servers).StartAsync();
        var plans = await SubscribeAsync("*.plan");
        var orders = Enumerable.Range(1, 60).Select(number => Delivery($"o{number}", number)).ToArray();

        await worker.ApplyAsync("large", SampleEvents.Plane, Van("v", "'capacity':[99]"));
        foreach (var some in orders.Chunk(15))
            await worker.ApplyAsync("large", some);
        await worker.ApplyAsync("small", SampleEvents.Plane);

        Assert.Equal(62, (await worker.PlanAsync("large")).EventsApplied);
        Assert.Contains("small 1", await TakePlansAsync(plans));
        Assert.NotEqual(0, await MetricAsync(worker, "dispatch_publish_failures_total", "too-large"));
        await LoggedAsync(worker, "Fleet large could not publish a plan.updated of .* max_message_size is 5000");
        Assert.DoesNotContain("carries on from plan", worker.Log);

        var tooMany = string.Join('\n', orders.Select(order => Wire(order, "small")));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await worker.PostAsync("/v1/events", tooMany)).Status);

        var rows = Enumerable.Range(10, 80).Select(number => $"\no{number},52.{number},13.{number}");
        var request = SolveWorker.Request($"id,lat,lon\ndepot,52,13{string.Concat(rows)}", "'iterations':1");
        await RequestSolveAsync(request, replyTo: plans);
        var answer = await Waiting.ForAsync("the answer", () => Channel.BasicGetAsync(plans, autoAck: true));
        Assert.Matches("solve.failed.*max_message_size", Encoding.UTF8.GetString(answer.Body.Span));
    }

    [Fact]
    public async Task In_an_alarm_the_queue_drains_and_stored_plans_are_served_and_afterwards_all_is_published()
    {
        const int BeyondThePrefetch = 1200;
        await new Topology(Connection).DeclareAsync(Partitioning.One);
        var plans = await SubscribeAsync("*.plan");
        await StorePlanAsync();
        var requests = Enumerable.Repeat("{'type':'plan.requested','seconds':0}", BeyondThePrefetch);
        await Task.WhenAll(requests.Select(PublishAsync));

        using var worker = new WorkerProcess(Servers);
        var broker = BrokerAddress.Parse(Servers.RabbitMq);
        using var unaware = new BrokerAlarm(broker, TimeProvider.System, NullLogger.Instance);
        await unaware.CheckAsync(CancellationToken.None);
        await using (await Servers.Pair.RaiseDiskAlarmAsync())
        {
            // As in a busy worker, which is about to publish before its next check.
            var publishing = unaware.WaitUntilOverAsync(CancellationToken.None);
            await Waiting.UntilAsync("the alarm", () => unaware.IsRaised);
            Assert.False(publishing.IsCompleted);

            await worker.StartAsync(probe: "/health/serving");
            await Waiting.UntilAsync("the queue to drain", async () =>
                await Channel.MessageCountAsync(EventQueue) == 0
            );

            await worker.PlanAsync("f");
            var (status, problem) = await worker.GetAsync("/health/ready");
            Assert.Equal(HttpStatusCode.ServiceUnavailable, status);
            Assert.Contains("RabbitMQ is low on disk", problem.GetRawText());
            Assert.Equal(1, await MetricAsync(worker, "dispatch_broker_alarm", "disk"));
            Assert.Equal(0, await MetricAsync(worker, "dispatch_broker_alarm", "memory"));
            await LoggedAsync(worker, "RabbitMQ is low on disk");
            Assert.Empty(await TakePlansAsync(plans));
        }

        var last = $"f {BeyondThePrefetch + 1}";
        await Waiting.UntilAsync("the last plan", async () => (await TakePlansAsync(plans)).Contains(last));
        await LoggedAsync(worker, "alarm is over");
    }

    [Fact]
    public async Task A_worker_whose_queue_goes_to_a_higher_priority_lets_go_of_its_fleets_and_stays_ready()
    {
        using var worker = await new WorkerProcess(Servers).StartAsync();
        await worker.ApplyAsync("f", SampleEvents.Plane);
        Assert.Contains("dispatch_plan_cost", await worker.Http.GetStringAsync("/metrics"));

        var successor = await Connection.CreateChannelAsync();
        Dictionary<string, object?> highest = new() { ["x-priority"] = int.MaxValue };
        await successor.BasicConsumeAsync(EventQueue, false, "", highest, new AsyncEventingBasicConsumer(successor));
        await DivertTicksUnlessPrioritiesCountAsync();

        await Waiting.UntilAsync("the gauges to go", async () =>
        {
            Assert.Equal(HttpStatusCode.OK, (await worker.GetAsync("/health/ready")).Status);
            return !(await worker.Http.GetStringAsync("/metrics")).Contains("dispatch_plan_cost{");
        });

        await successor.CloseAsync();
        await Channel.QueueBindAsync(EventQueue, exchange: EventQueue, routingKey: "");
        await worker.ApplyAsync("f", Van("v"));
        Assert.Equal(2, (await worker.PlanAsync("f")).EventsApplied);
    }

    [Fact]
    public async Task A_worker_with_two_hosts_starts_on_the_one_that_answers_and_moves_when_that_dies()
    {
        var broker = new Uri(Servers.RabbitMq);
        using var first = new TcpRelay();
        using var second = new TcpRelay();
        second.Open(broker.Port);
        var address = Servers.RabbitMq.Replace(broker.Authority, $"{first.Address},{second.Address}");
        using var worker = await new WorkerProcess(Servers, $"--rabbitmq {address}").StartAsync();
        await worker.ApplyAsync("f", SampleEvents.Plane);

        first.Open(broker.Port);
        second.Dispose();
        await PublishAsync(Van("v"));

        await worker.PlanAsync("f", plan => plan.EventsApplied == 2);
    }

    /// <summary>
    /// The exporter keeps its answer for a moment, so this is for a figure that has stopped changing.
    /// </summary>
    private static async Task<double> MetricAsync(WorkerProcess worker, string name, string label)
    {
        var line = Regex.Match(await worker.Http.GetStringAsync("/metrics"), $"{name}{{.*\"{label}\".*}} (\\S+)");
        return double.Parse(line.Groups[1].Value);
    }

    private static Task LoggedAsync(WorkerProcess worker, string pattern) =>
        Waiting.UntilAsync($"the log to say {pattern}", () => Regex.IsMatch(worker.Log, pattern));

    private async Task StorePlanAsync()
    {
        await using var redis = await ConnectionMultiplexer.ConnectAsync(Servers.Redis);
        await using var earlier = new TestWorker(new RedisKeyStore(redis, TimeProvider.System));
        await earlier.Deliver([SampleEvents.Plane]).Done;
    }

    /// <summary>RabbitMQ 3 never hands over, but to the worker a queue that falls silent looks the same.</summary>
    private async Task DivertTicksUnlessPrioritiesCountAsync()
    {
        var version = (byte[])Connection.ServerProperties!["version"]!;
        if (!version.AsSpan().StartsWith("3."u8))
            return;

        var elsewhere = await Channel.QueueDeclareAsync();
        await Channel.QueueBindAsync(elsewhere, exchange: EventQueue, routingKey: "");
        await Channel.QueueUnbindAsync(EventQueue, exchange: EventQueue, routingKey: "");
    }

    private async Task<string> SubscribeAsync(string topic, Dictionary<string, object?>? arguments = null)
    {
        var queue = await Channel.QueueDeclareAsync("", durable: false, exclusive: true, autoDelete: true, arguments);
        await Channel.QueueBindAsync(queue, Buses.PlanExchange, topic);
        return queue;
    }

    /// <summary>Each as its fleet and its number of events.</summary>
    private async Task<List<string>> TakePlansAsync(string queue)
    {
        List<string> plans = [];
        while (await Channel.BasicGetAsync(queue, autoAck: true) is { } message)
        {
            var plan = JsonElement.Parse(message.Body.Span);
            plans.Add($"{plan.GetProperty("fleet")} {plan.GetProperty("eventsApplied")}");
        }
        return plans;
    }

    private async Task PublishAsync(string json) =>
        await Channel.BasicPublishAsync(Buses.EventExchange, "f", Encoding.UTF8.GetBytes(Wire(json)));

    private async Task RequestSolveAsync(string json, string replyTo)
    {
        var properties = new BasicProperties { ReplyTo = replyTo };
        await Channel.BasicPublishAsync("dispatch.solves", "", false, properties, Encoding.UTF8.GetBytes(json));
    }
}
