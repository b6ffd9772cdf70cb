using System.Net;
using System.Text;
using Dispatch.Colony;
using Dispatch.Tests.Support;
using Dispatch.Worker.Store;
using Dispatch.Worker.Transport;
using RabbitMQ.Client;
using StackExchange.Redis;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker;

/// <summary>What an operator does, with real workers and servers.</summary>
[Collection(nameof(Servers))]
public sealed class OperationTests(Servers servers) : IAsyncLifetime
{
    public Task InitializeAsync() => servers.Pair.ResetAsync();

    public Task DisposeAsync() => servers.Pair.ResetAsync();

    [Fact]
    public async Task A_single_queue_becomes_three_and_then_two_while_events_keep_coming()
    {
        // Spelled out as existing deployments have it, so that a change to the worker's own declaration shows.
        await using var connection = await servers.ConnectAsync();
        var channel = await connection.CreateChannelAsync();
        await channel.QueueDeclareAsync(
            "dispatch.events.0",
            true,
            false,
            false,
            new Dictionary<string, object?>
            {
                ["x-queue-type"] = "quorum",
                ["x-single-active-consumer"] = true,
                ["x-delivery-limit"] = int.MaxValue,
            }
        );
        foreach (var exchange in (string[])["dispatch.events", "dispatch.events.0"])
            await channel.ExchangeDeclareAsync(exchange, "fanout", durable: true);
        await channel.QueueBindAsync("dispatch.events.0", "dispatch.events.0", "");
        await channel.ExchangeBindAsync("dispatch.events.0", "dispatch.events", "");

        string[] fleets = ["a", "b", "c", "d", "e"];
        await using var producer = new Producer(servers.Pair, fleets, TimeSpan.FromMilliseconds(50), new Rng(1));
        using (var first = await new WorkerProcess(servers, "--partitions 3").StartAsync())
            Assert.Equal(0, await first.TerminateAsync());
        using var second = await new WorkerProcess(servers, "--partitions 2 --repartition").StartAsync();
        await producer.DisposeAsync();
        foreach (var fleet in fleets)
        {
            await second.ApplyAsync(fleet, "{'type':'plan.requested','seconds':0}");
            var plan = await second.PlanAsync(fleet);
            Assert.Equal(producer.Sent + 1, plan.EventsApplied);
            Assert.Equal(
                Producer.Planned(producer.Sent).Order(),
                plan.Routes![0].Stops.Select(stop => stop.Order!).Order()
            );
        }
        var topology = new Topology(connection);
        Assert.Equal(
            (null, null),
            (await topology.FindAsync("dispatch.events.0"), await topology.FindAsync("dispatch.events.0-of-3"))
        );
    }

    [Fact]
    public async Task A_damaged_fleet_parks_its_events_harms_no_other_and_takes_them_once_it_is_mended()
    {
        await using var redis = await ConnectionMultiplexer.ConnectAsync(servers.Redis);
        await redis.GetDatabase().StringSetAsync(FleetStore.Key("hurt", "snapshot"), "{");
        using var worker = await new WorkerProcess(servers, "--max-message-mb 1").StartAsync();
        Assert.Contains(
            "is parked at /v1/fleets/hurt/parked",
            (await worker.ApplyAsync("hurt", SampleEvents.Plane, Van("v"), Delivery("a", 1))).GetRawText()
        );
        await worker.PostAsync("/v1/fleets/hurt/parked/retry", "");
        Assert.Equal(
            ["fleet.configured", "vehicle.added", "order.placed"],
            (await worker.GetAsync("/v1/fleets/hurt/parked"))
                .Body.EnumerateArray()
                .Select(parked => parked.GetProperty("event").GetProperty("type").GetString()!)
        );

        // A message that is too large is answered, and the next one carries its trace on to its plan.
        await using var connection = await servers.ConnectAsync();
        var channel = await connection.CreateChannelAsync();
        var queue = (await channel.QueueDeclareAsync()).QueueName;
        await channel.QueueBindAsync(queue, "dispatch.plans", "well.*");
        const string Trace = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
        foreach (var padding in (int[])[1 << 20, 0])
        {
            await channel.BasicPublishAsync(
                "dispatch.events",
                "well",
                false,
                new BasicProperties { Headers = new Dictionary<string, object?> { ["traceparent"] = Trace } },
                Encoding.UTF8.GetBytes(new string(' ', padding) + Wire(SampleEvents.Plane, "well"))
            );
            var heard = await Waiting.ForAsync("an answer", () => channel.BasicGetAsync(queue, autoAck: true));
            Assert.Contains(
                padding > 0 ? "\"code\":\"limit\"" : "\"eventsApplied\":1",
                Encoding.UTF8.GetString(heard.Body.Span)
            );
            Assert.Equal(Trace, Encoding.UTF8.GetString((byte[])heard.BasicProperties.Headers!["traceparent"]!));
        }

        await redis.GetDatabase().KeyDeleteAsync(FleetStore.Key("hurt", "snapshot"));
        Assert.Equal(HttpStatusCode.OK, (await worker.PostAsync("/v1/fleets/hurt/parked/retry", "")).Status);
        Assert.Equal(
            (3, 0),
            (
                (await worker.PlanAsync("hurt")).EventsApplied,
                (await worker.GetAsync("/v1/fleets/hurt/parked")).Body.GetArrayLength()
            )
        );
        Assert.Contains("\"order.placed\"", worker.Folder.Run($"export hurt --redis {servers.Redis}").Output);
    }

    [Fact]
    public async Task Tls_and_passwords_work_a_strange_certificate_does_not_and_no_secret_is_shown()
    {
        await using var redis = await ConnectionMultiplexer.ConnectAsync(servers.Redis + ",allowAdmin=true");
        await redis.GetDatabase().ExecuteAsync("ACL", "SETUSER", "worker", "on", ">secret-word", "~*", "&*", "+@all");
        using var certificate = TlsFront.CreateCertificate();
        var plain = new Uri(servers.RabbitMq);
        using TlsFront broker = new(certificate, plain.Port);
        using TlsFront store = new(certificate, int.Parse(servers.Redis.Split(':')[1]));
        string amqps = $"amqps://{plain.UserInfo}@localhost:{broker.Port}/";
        string rediss = $"localhost:{store.Port},ssl=true,user=worker,password=secret-word";
        var trust = ("SSL_CERT_FILE", "trusted.pem");

        using var worker = new WorkerProcess(null, $"--rabbitmq {amqps} --redis {rediss} --log-level verbose", trust);
        worker.Folder.With("trusted.pem", certificate.ExportCertificatePem()).With("event", Wire(SampleEvents.Plane));
        var refusals = Task.WhenAll(
            Task.Run(() => worker.Folder.Run($"send event --rabbitmq {amqps}")),
            Task.Run(() =>
                worker.Folder.Run($"send event --rabbitmq amqps://nobody:secret-word@localhost:{broker.Port}/", trust)
            ),
            Task.Run(() => worker.Folder.Run($"export f --redis {rediss}"))
        );
        await (await worker.StartAsync()).ApplyAsync("secure", SampleEvents.Plane);
        Assert.All(await refusals, run => Assert.Equal((3, true), (run.Status, run.Errors.Contains("localhost:"))));
        Assert.DoesNotMatch(
            $"secret-word|{plain.UserInfo}",
            worker.Log + string.Concat((await refusals).Select(run => run.Errors))
        );
    }
}
