using System.Text;
using Docker.DotNet.Models;
using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Containers;
using RabbitMQ.Client;
using Testcontainers.RabbitMq;
using Testcontainers.Redis;

namespace Dispatch.Tests.Support;

/// <summary>
/// Real RabbitMQ and Redis on loopback: containers if <c>tests/run</c> found Docker, and else private processes.
/// Without either, the tests fail.
/// </summary>
public sealed class Servers : IAsyncLifetime
{
    public string RabbitMq => Pair.RabbitMq;

    public string Redis => Pair.Redis;

    internal ServerPair Pair { get; private set; } = null!;

    public static int FreePort() => Ports.Free();

    public static Task<T> Eventually<T>(string what, Func<Task<T?>> attempt)
        where T : class => Waiting.ForAsync(what, attempt);

    public Task<IConnection> ConnectAsync() => Pair.ConnectAsync();

    public async Task InitializeAsync()
    {
        if (Environment.GetEnvironmentVariable("DISPATCH_TEST_SERVERS") == "docker")
            await StartContainersAsync();
        else
            Pair = await ServerPair.StartLocalAsync();
    }

    public Task DisposeAsync() => Pair?.CleanUp() ?? Task.CompletedTask;

    private static void OnLoopback(CreateContainerParameters container)
    {
        foreach (var binding in container.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings))
            binding.HostIP = "127.0.0.1";
    }

    // The ports are chosen here, since Docker would choose others at each restart.
    private async Task StartContainersAsync()
    {
        var amqpPort = Ports.Free();
        var redisPort = Ports.Free();
        var rabbit = new RabbitMqBuilder("rabbitmq:4.1")
            .WithUsername("dispatch")
            .WithPassword("dispatch")
            .WithPortBinding(amqpPort, RabbitMqBuilder.RabbitMqPort)
            .WithResourceMapping(
                Encoding.UTF8.GetBytes(ServerPair.Plugins),
                FilePath.Of("/etc/rabbitmq/enabled_plugins")
            )
            .WithCreateParameterModifier(OnLoopback)
            .Build();
        var redis = new RedisBuilder("redis:7.2")
            .WithCommand(ServerPair.DurableRedis)
            .WithPortBinding(redisPort, RedisBuilder.RedisPort)
            .WithCreateParameterModifier(OnLoopback)
            .Build();
        Pair = new ServerPair(
            $"amqp://dispatch:dispatch@127.0.0.1:{amqpPort}/",
            $"127.0.0.1:{redisPort}",
            new ContainerServer(rabbit),
            new ContainerServer(redis),
            () => Task.WhenAll(rabbit.DisposeAsync().AsTask(), redis.DisposeAsync().AsTask())
        )
        {
            ControlBroker = async arguments =>
            {
                var run = await rabbit.ExecAsync(["rabbitmqctl", .. arguments]);
                Assert.True(run.ExitCode == 0, run.Stderr);
            },
        };
        await Task.WhenAll(rabbit.StartAsync(), redis.StartAsync());
        await Pair.WaitAsync();
    }

    /// <summary>Docker stops a server in good order, where a private process gets SIGKILL.</summary>
    private sealed class ContainerServer(IContainer container) : IServer
    {
        public Task StartAsync() => container.StartAsync();

        public Task KillAsync() => container.StopAsync();
    }
}

[CollectionDefinition(nameof(Servers))]
public sealed class UsesServers : ICollectionFixture<Servers>;
