using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Tests.Support;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker;

/// <summary>Real workers, killed with SIGKILL while events flow.</summary>
[Collection(nameof(Servers))]
public class CrashTests(Servers servers)
{
    private const int Orders = 400;
    private const int Kills = 3;

    /// <summary>
    /// Each order is placed, changed, and (every other one) cancelled. Out of order, a change or a cancellation would
    /// be rejected or leave the wrong load; applied twice, the count of events would be too high.
    /// </summary>
    private static string[] Stream(string fleet)
    {
        List<string> events = [SampleEvents.Plane];
        events.AddRange(Enumerable.Range(0, 20).Select(number => Van($"v{number}", "'capacity':[40]")));
        for (var number = 0; number < Orders; number++)
        {
            events.Add(Delivery($"o{number}", number % 97, 99));
            events.Add(Delivery($"o{number}", number % 97, 1).Replace("order.placed", "order.changed"));
            if (number % 2 == 0)
                events.Add($"{{'type':'order.cancelled','order':'o{number}'}}");
        }
        return [.. events.Select((json, number) => Wire($"{{'id':'e{number}',{json[1..]}", fleet))];
    }

    [Fact]
    public async Task Through_rabbitmq_and_redis_no_event_is_lost_or_applied_twice()
    {
        using var worker = await new WorkerProcess(servers).StartAsync();
        await using var connection = await servers.ConnectAsync();
        var (channel, heard) = await ListenAsync(connection, "crash.*");
        var events = Stream("crash");
        foreach (var part in events.Index().Chunk(events.Length / Kills + 1))
        {
            foreach (var (number, json) in part)
            {
                await PublishAsync(channel, "crash", json);
                if (number % 7 == 0)
                    await PublishAsync(channel, "crash", events[number / 2]);
                if (number % 301 == 5)
                    await PublishAsync(channel, "crash", "{");
            }
            await worker.PlanAsync("crash", plan => plan.EventsApplied > part[0].Index);
            await PublishAsync(channel, "crash", events[0]);
            worker.Kill();
            await worker.StartAsync();
        }
        await AssertEachAppliedOnceAsync(worker, "crash", events);
        long[] versions =
        [
            .. heard
                .Where(message => message.Key == "crash.plan")
                .Select(message => message.Body.GetProperty("version").GetInt64()),
        ];
        Assert.Equal(versions.Order(), versions);
        Assert.Equal(
            ["malformed"],
            heard
                .Where(message => message.Key == "crash.rejected")
                .Select(message => message.Body.GetProperty("code").GetString()!)
                .Distinct()
        );
    }

    [Fact]
    public async Task Embedded_no_accepted_event_is_lost_or_applied_twice()
    {
        using var worker = await new WorkerProcess(null).StartAsync();
        var events = Stream("embedded");
        var accepted = 0;
        for (var kill = 1; kill <= Kills; kill++)
        {
            var sending = SendAsync();
            await worker.PlanAsync("embedded", plan => plan.EventsApplied > kill * events.Length / (Kills + 2));
            worker.Kill();
            await Record.ExceptionAsync(() => sending);
            await worker.StartAsync();
            Assert.True((await worker.PlanAsync("embedded")).EventsApplied >= accepted);
        }
        await SendAsync();
        await AssertEachAppliedOnceAsync(worker, "embedded", events);

        // Each request repeats the last one's final event, and after a crash the unanswered one is sent again.
        async Task SendAsync()
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await worker.PostAsync("/v1/events", "{")).Status);
            for (; accepted < events.Length; accepted = Math.Min(events.Length, accepted + 4))
            {
                var batch = events[Math.Max(0, accepted - 1)..Math.Min(events.Length, accepted + 4)];
                var (status, _) = await worker.PostAsync("/v1/events", string.Join('\n', batch));
                Assert.Equal(HttpStatusCode.Accepted, status);
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_restarted_worker_carries_on_with_the_same_plan_a_rising_version_and_warm_trails(
        bool withServers
    )
    {
        using var worker = await new WorkerProcess(withServers ? servers : null).StartAsync();
        await worker.ApplyAsync(
            "restart",
            SampleEvents.Plane,
            Van("v"),
            Delivery("a", 10),
            Delivery("b", 20, 1, "'windows':[[50,60]]"),
            Report("vehicle.departed", 0, "v", "a", "'loaded':['a','b']")
        );
        var before = await worker.PlanAsync("restart");
        Assert.Equal(0, await worker.TerminateAsync());
        await worker.StartAsync();
        Assert.Equal(Json.ToText(before), Json.ToText(await worker.PlanAsync("restart")));
        var answer = await worker.ApplyAsync("restart", "{'type':'plan.requested','seconds':0}");
        Assert.Equal(before.Version + 1, answer.GetProperty("version").GetInt64());
        Assert.Equal(Json.ToText(before.Routes!), Json.ToText((await worker.PlanAsync("restart")).Routes!));
        Assert.Contains("Fleet restart carries on from plan 1 after 5 events, with warm trails", worker.Log);
    }

    [Fact]
    public async Task A_bad_message_is_answered_and_never_blocks_the_queue()
    {
        using var worker = await new WorkerProcess(servers).StartAsync();
        await using var connection = await servers.ConnectAsync();
        var (channel, heard) = await ListenAsync(connection, "bad.*");
        string[] bodies =
        [
            "14",
            "\"x\"",
            "null",
            "{",
            "[]",
            "",
            new string('[', 5000),
            Wire(Delivery("a", 1, 1, "'window':[]"), "bad"),
        ];
        foreach (var body in bodies)
            await PublishAsync(channel, "bad", body);
        await PublishAsync(channel, "other-key", Wire(SampleEvents.Plane, "bad"));
        string[] contentTypes =
        [
            "text/plain",
            "application/json; charset=utf-8",
            "no type at all",
            "application/vnd.masstransit+json",
        ];
        foreach (var type in contentTypes)
        {
            await channel.BasicPublishAsync(
                "dispatch.events",
                "bad",
                false,
                new BasicProperties { ContentType = type, MessageId = "no guid" },
                Encoding.UTF8.GetBytes(Wire(SampleEvents.Plane, "bad"))
            );
        }
        await worker.PlanAsync("bad", plan => plan.EventsApplied == 4);
        var rejections = await Servers.Eventually("the rejections", () =>
        {
            var soFar = heard.Where(message => message.Key == "bad.rejected").ToList();
            return Task.FromResult(soFar.Count > bodies.Length ? soFar : null);
        });
        Assert.Equal(bodies.Length + 1, rejections.Count);
        Assert.Single(rejections, message => message.Body.GetRawText().Contains("routing key is 'other-key'"));
    }

    [Fact]
    public async Task Events_sent_with_no_worker_wait_for_one_and_a_replay_drives_it()
    {
        using var worker = new WorkerProcess(servers);
        worker.Folder.With("events", string.Join('\n', Stream("sent")));
        Assert.Equal(0, worker.Folder.Run($"send events --rabbitmq {servers.RabbitMq}").Status);
        await AssertEachAppliedOnceAsync(await worker.StartAsync(), "sent", Stream("sent"));

        worker.Folder.With(
            "day",
            worker.Folder.With("four.vrp", Samples.Cvrp).Run("scenario four.vrp --dynamism 0.4").Output
        );
        var report = worker.Folder.Run($"replay day --rabbitmq {servers.RabbitMq} --speed 1000 --format json").Json;
        Assert.Equal(
            (0, 3),
            (report.GetProperty("rejected").GetInt32(), report.GetProperty("totals").GetProperty("served").GetInt32())
        );
    }

    private static async Task AssertEachAppliedOnceAsync(WorkerProcess worker, string fleet, string[] events)
    {
        // One more event behind all the others shows that nothing is still on its way.
        await worker.ApplyAsync(fleet, "{'type':'plan.requested','seconds':0}");
        var plan = await worker.PlanAsync(fleet);
        Assert.Equal(events.Length + 1, plan.EventsApplied);
        Assert.Equal(
            Enumerable.Range(0, Orders).Where(number => number % 2 == 1).Select(number => $"o{number}").Order(),
            plan.Routes!.SelectMany(route => route.Stops).Select(stop => stop.Order!).Order()
        );
    }

    /// <summary>No headers and no content type.</summary>
    private static ValueTask PublishAsync(IChannel channel, string key, string body) =>
        channel.BasicPublishAsync("dispatch.events", key, Encoding.UTF8.GetBytes(body));

    private static async Task<(IChannel, ConcurrentQueue<(string Key, JsonElement Body)>)> ListenAsync(
        IConnection connection,
        string pattern
    )
    {
        var channel = await connection.CreateChannelAsync();
        var heard = new ConcurrentQueue<(string, JsonElement)>();
        var queue = await channel.QueueDeclareAsync();
        await channel.QueueBindAsync(queue.QueueName, "dispatch.plans", pattern);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            heard.Enqueue((delivery.RoutingKey, JsonElement.Parse(delivery.Body.Span)));
            return Task.CompletedTask;
        };
        await channel.BasicConsumeAsync(queue.QueueName, autoAck: true, consumer);
        return (channel, heard);
    }
}
