using RabbitMQ.Client;

namespace Dispatch.Tests.Support;

/// <summary>Each test finds and leaves the servers empty, and has a channel on which the broker confirms.</summary>
public abstract class OnEmptyServers(Servers servers) : IAsyncLifetime
{
    protected Servers Servers => servers;

    protected IConnection Connection { get; private set; } = null!;

    protected IChannel Channel { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        await servers.Pair.ResetAsync();
        Connection = await servers.ConnectAsync();
        Channel = await Connection.CreateChannelAsync(new CreateChannelOptions(true, true));
    }

    public async Task DisposeAsync()
    {
        await Connection.DisposeAsync();
        await servers.Pair.ResetAsync();
    }
}
