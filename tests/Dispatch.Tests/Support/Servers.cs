using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Docker.DotNet.Models;
using RabbitMQ.Client;
using StackExchange.Redis;
using Testcontainers.RabbitMq;
using Testcontainers.Redis;

namespace Dispatch.Tests;

/// <summary>Real RabbitMQ and Redis on loopback: containers if <c>tests/run</c> found Docker, and else private processes. Without either, the tests fail.</summary>
public sealed class Servers : IAsyncLifetime
{
    private readonly Stack<Func<Task>> cleanUp = [];

    public string RabbitMq { get; private set; } = "";

    public string Redis { get; private set; } = "";

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Tries until there is a result. The limit only turns a hang into a failure.</summary>
    public static async Task<T> Eventually<T>(string what, Func<Task<T?>> attempt) where T : class
    {
        Exception? last = null;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromSeconds(90); await Task.Delay(50))
        {
            try
            {
                if (await attempt() is { } result) return result;
            }
            catch (Exception error) when (error is not Xunit.Sdk.XunitException)
            {
                last = error;
            }
        }
        throw new TimeoutException($"Gave up waiting for {what}.", last);
    }

    public Task<IConnection> ConnectAsync() => new ConnectionFactory { Uri = new Uri(RabbitMq) }.CreateConnectionAsync();

    public async Task InitializeAsync()
    {
        if (Environment.GetEnvironmentVariable("DISPATCH_TEST_SERVERS") == "docker") await StartContainersAsync();
        else StartProcesses();
        await (await Eventually("RabbitMQ", async () => (IConnection?)await ConnectAsync())).DisposeAsync();
        await (await Eventually("Redis", async () => (ConnectionMultiplexer?)await ConnectionMultiplexer.ConnectAsync(Redis))).DisposeAsync();
    }

    public async Task DisposeAsync()
    {
        while (cleanUp.TryPop(out var step)) await step();
    }

    private static void OnLoopback(CreateContainerParameters container)
    {
        foreach (var binding in container.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings)) binding.HostIP = "127.0.0.1";
    }

    private async Task StartContainersAsync()
    {
        var rabbit = new RabbitMqBuilder("rabbitmq:4.1").WithCreateParameterModifier(OnLoopback).Build();
        var redis = new RedisBuilder("redis:7.2").WithCreateParameterModifier(OnLoopback).Build();
        cleanUp.Push(() => Task.WhenAll(rabbit.DisposeAsync().AsTask(), redis.DisposeAsync().AsTask()));
        await Task.WhenAll(rabbit.StartAsync(), redis.StartAsync());
        (RabbitMq, Redis) = (rabbit.GetConnectionString(), redis.GetConnectionString());
    }

    private void StartProcesses()
    {
        var home = Directory.CreateTempSubdirectory("dispatch-servers-").FullName;
        cleanUp.Push(() => Task.Run(() => Directory.Delete(home, recursive: true)));
        int redisPort = FreePort(), amqpPort = FreePort(), epmdPort = FreePort();
        (RabbitMq, Redis) = ($"amqp://guest:guest@127.0.0.1:{amqpPort}/", $"127.0.0.1:{redisPort}");
        File.WriteAllText(Path.Combine(home, "plugins"), "[].");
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
            ["RABBITMQ_DIST_PORT"] = $"{FreePort()}",
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = "-kernel inet_dist_use_interface {127,0,0,1} -start_epmd false",
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = $"{epmdPort}",
        };
        // Debian's rabbitmq-server on the PATH changes user; the one that it wraps does not.
        const string Inner = "/usr/lib/rabbitmq/bin/rabbitmq-server";
        Start("redis-server", ["--bind", "127.0.0.1", "--port", $"{redisPort}", "--dir", home, "--save", ""]);
        Start("epmd", []);
        Start(File.Exists(Inner) ? Inner : "rabbitmq-server", []);

        void Start(string program, string[] arguments)
        {
            var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = home };
            foreach (var (name, value) in variables) start.Environment[name] = value;
            var process = Process.Start(start)!;
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            cleanUp.Push(() => Task.Run(() =>
            {
                process.Kill(entireProcessTree: true);
                process.WaitForExit(TimeSpan.FromSeconds(10));
            }));
        }
    }
}

[CollectionDefinition(nameof(Servers))]
public sealed class UsesServers : ICollectionFixture<Servers>;
