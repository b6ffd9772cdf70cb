using System.IO.Compression;
using System.Net.ServerSentEvents;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using Dispatch.Worker.Clients;
using Dispatch.Worker.Transport;
using RabbitMQ.Client;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker.Transport;

/// <summary>A fleet with <c>compress</c>, on real servers.</summary>
[Collection(nameof(Servers))]
public sealed class GzipTests(Servers servers) : OnEmptyServers(servers)
{
    private const string Fleet = "packed";
    private const string Compress = "{'type':'fleet.configured','compress':true}";
    private const int SizeLimit = 5000;

    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task A_plan_over_the_brokers_limit_reaches_queues_streams_and_clients_once_it_is_compressed()
    {
        await using var limit = await Servers.Pair.LimitMessageSizeAsync(SizeLimit);
        using var worker = await new WorkerProcess(Servers).StartAsync();
        var queue = await SubscribeAsync();
        await worker.ApplyAsync(Fleet, SampleEvents.Plane, Compress, Van("v", "'capacity':[99]"));
        await using var stream = await worker.Http.GetStreamAsync($"/v1/fleets/{Fleet}/stream");

        // A stream passes over a body that is not what it claims to be.
        var gzip = new BasicProperties { ContentEncoding = "gzip" };
        await Channel.BasicPublishAsync(Buses.PlanExchange, $"{Fleet}.route", false, gzip, "no gzip"u8.ToArray());

        var broker = BrokerAddress.Parse(Servers.RabbitMq);
        await using var client = await BrokerClient.ConnectAsync(broker, Fleet, CancellationToken.None);
        foreach (var orders in Enumerable.Range(1, 45).Select(number => Delivery($"o{number}", number)).Chunk(15))
            await worker.ApplyAsync(Fleet, orders);
        var plan = await worker.Http.GetStringAsync($"/v1/fleets/{Fleet}/plan");
        var version = VersionOf(plan);

        Assert.True(plan.Length > SizeLimit);
        await Waiting.UntilAsync("the plan", async () => Unzip(await TakeAsync(queue, encoding: "gzip")) == plan);
        var streamed = SseParser.Create(stream).EnumerateAsync().Where(item => item.EventType == "plan.updated");
        Assert.True(await streamed.AnyAsync(item => VersionOf(item.Data) >= version).AsTask().WaitAsync(Timeout));
        var heard = client.Messages.ReadAllAsync().OfType<Plan>();
        Assert.True(await heard.AnyAsync(each => each.Version == version).AsTask().WaitAsync(Timeout));
    }

    [Fact]
    public async Task The_setting_is_one_fleets_own_and_outlasts_a_restart_until_it_is_turned_off()
    {
        using var first = await new WorkerProcess(Servers).StartAsync();
        var queue = await SubscribeAsync();
        await first.ApplyAsync(Fleet, Compress);
        var plan = Unzip(await TakeAsync(queue, encoding: "gzip"));
        first.Kill();

        using var second = await new WorkerProcess(Servers).StartAsync();
        Assert.Equal(plan, Unzip(await TakeAsync(queue, encoding: "gzip")));

        queue = await SubscribeAsync("other");
        await second.ApplyAsync("other", SampleEvents.Plane);
        Assert.Equal((byte)'{', (await TakeAsync(queue, encoding: null))[0]);

        await second.ApplyAsync(Fleet, "{'type':'fleet.configured','compress':false}");
        queue = await SubscribeAsync();
        await second.ApplyAsync(Fleet, SampleEvents.Plane);
        Assert.Equal((byte)'{', (await TakeAsync(queue, encoding: null))[0]);
    }

    private static long VersionOf(string plan) => Messages.WireObject.Parse<Messages.PlanUpdated>(plan).Version;

    private static string Unzip(byte[] body)
    {
        using var text = new StreamReader(new GZipStream(new MemoryStream(body), CompressionMode.Decompress));
        return text.ReadToEnd();
    }

    private async Task<string> SubscribeAsync(string fleet = Fleet)
    {
        var queue = (await Channel.QueueDeclareAsync()).QueueName;
        await Channel.QueueBindAsync(queue, Buses.PlanExchange, $"{fleet}.plan");
        return queue;
    }

    private async Task<byte[]> TakeAsync(string queue, string? encoding)
    {
        var message = await Waiting.ForAsync("a plan", () => Channel.BasicGetAsync(queue, autoAck: true));
        Assert.Equal(encoding, message.BasicProperties.ContentEncoding);
        Assert.Equal("application/json", message.BasicProperties.ContentType);
        return message.Body.ToArray();
    }
}
