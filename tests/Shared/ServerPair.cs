using Dispatch.Worker.Transport;
using RabbitMQ.Client;
using StackExchange.Redis;

namespace Dispatch.Testing;

/// <summary>A durable RabbitMQ, with the consistent-hash plug-in, and a durable Redis, both on loopback.</summary>
internal sealed record ServerPair(string RabbitMq, string Redis, IServer Broker, IServer Store, Func<Task> CleanUp)
    : IAsyncDisposable
{
    public const string Plugins = "[rabbitmq_consistent_hash_exchange].";

    /// <summary>Runs <c>rabbitmqctl</c> with these arguments.</summary>
    public required Func<string[], Task> ControlBroker { get; init; }

    public static string[] DurableRedis => ["--appendonly", "yes", "--appendfsync", "always", "--save", ""];

    /// <summary>Private processes. DISPATCH_TEST_RABBITMQ may name another <c>rabbitmq-server</c>.</summary>
    public static async Task<ServerPair> StartLocalAsync()
    {
        var home = Directory.CreateTempSubdirectory("dispatch-servers-").FullName;
        int redisPort = Ports.Free();
        int amqpPort = Ports.Free();
        await File.WriteAllTextAsync(Path.Combine(home, "plugins"), Plugins);
        Dictionary<string, string> variables = new()
        {
            ["HOME"] = home,
            ["RABBITMQ_MNESIA_BASE"] = Path.Combine(home, "data"),
            ["RABBITMQ_LOG_BASE"] = Path.Combine(home, "log"),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = Path.Combine(home, "plugins"),
            ["RABBITMQ_CONFIG_FILE"] = Path.Combine(home, "rabbitmq"),
            ["RABBITMQ_NODENAME"] = $"dispatch{amqpPort}@localhost",
            ["RABBITMQ_NODE_IP_ADDRESS"] = "127.0.0.1",
            ["RABBITMQ_NODE_PORT"] = $"{amqpPort}",
            ["RABBITMQ_DIST_PORT"] = $"{Ports.Free()}",
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = "-kernel inet_dist_use_interface {127,0,0,1} -start_epmd false",
            ["RABBITMQ_CTL_ERL_ARGS"] = "-kernel inet_dist_use_interface {127,0,0,1} -start_epmd false",
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = $"{Ports.Free()}",
        };
        // Debian's rabbitmq-server on the PATH changes user; the one that it wraps does not.
        const string Inner = "/usr/lib/rabbitmq/bin/rabbitmq-server";
        var rabbitMq = Environment.GetEnvironmentVariable("DISPATCH_TEST_RABBITMQ")
            ?? (File.Exists(Inner) ? Inner : "rabbitmq-server");
        var control = Path.Combine(Path.GetDirectoryName(rabbitMq)!, "rabbitmqctl");
        ChildProcess[] all =
        [
            ChildProcess.Of("epmd", [], home, variables),
            ChildProcess.Of(rabbitMq, [], home, variables),
            ChildProcess.Of(
                "redis-server",
                ["--bind", "127.0.0.1", "--port", $"{redisPort}", "--dir", home, .. DurableRedis],
                home,
                variables
            ),
        ];
        var pair = new ServerPair(
            $"amqp://guest:guest@127.0.0.1:{amqpPort}/",
            $"127.0.0.1:{redisPort}",
            all[1],
            all[2],
            async () =>
            {
                await Task.WhenAll(all.Select(process => process.KillAsync()));
                Directory.Delete(home, recursive: true);
            }
        )
        {
            ControlBroker = arguments => RunAsync(ChildProcess.Of(control, arguments, home, variables)),
        };
        try
        {
            foreach (var process in all)
                await process.StartAsync();
            await pair.WaitAsync();
            return pair;
        }
        catch
        {
            await pair.DisposeAsync();
            throw;
        }
    }

    public Task<IConnection> ConnectAsync() =>
        new ConnectionFactory { Uri = new Uri(RabbitMq), AutomaticRecoveryEnabled = false }.CreateConnectionAsync();

    public async Task WaitAsync()
    {
        await (await Waiting.ForAsync("RabbitMQ", async () => (IConnection?)await ConnectAsync())).DisposeAsync();
        await Waiting.UntilAsync("Redis", async () =>
        {
            await using var redis = await ConnectionMultiplexer.ConnectAsync(Redis);
            return !await redis.GetDatabase().KeyExistsAsync("none");
        });
    }

    /// <summary>As if no worker had ever run here with up to four partitions.</summary>
    public async Task ResetAsync()
    {
        await WaitAsync();
        await using var topology = new Topology(await ConnectAsync());
        for (var count = 1; count <= 4; count++)
            await topology.DeleteAsync(new Partitioning(count));
        await topology.DeleteRecordAsync();
        await using var redis = await ConnectionMultiplexer.ConnectAsync(Redis + ",allowAdmin=true");
        await redis.GetServers()[0].FlushDatabaseAsync();
    }

    public async ValueTask DisposeAsync() => await CleanUp();

    private static async Task RunAsync(ChildProcess command)
    {
        await command.StartAsync();
        await command.Process!.WaitForExitAsync();
        if (command.Process.ExitCode != 0)
            throw new InvalidOperationException(command.Log);
    }
}
