using System.Net;
using System.Net.Sockets;

namespace Dispatch.Tests.Support;

/// <summary>Another address for a test server, which refuses connections until it opens, and can die.</summary>
internal sealed class TcpRelay : IDisposable
{
    private readonly Socket listener = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly TaskCompletionSource death = new();

    public TcpRelay()
    {
        listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Address = $"{listener.LocalEndPoint}";
    }

    public string Address { get; }

    public void Open(int serverPort)
    {
        listener.Listen();
        _ = Task.Run(async () =>
        {
            while (true)
                _ = RelayAsync(await listener.AcceptAsync(), serverPort);
        });
    }

    /// <summary>Cuts its connections too.</summary>
    public void Dispose()
    {
        listener.Dispose();
        death.TrySetResult();
    }

    private async Task RelayAsync(Socket client, int serverPort)
    {
        client.NoDelay = true;
        await using var outer = new NetworkStream(client, ownsSocket: true);
        using var server = new TcpClient { NoDelay = true };
        await server.ConnectAsync(IPAddress.Loopback, serverPort);
        await Task.WhenAny(outer.CopyToAsync(server.GetStream()), server.GetStream().CopyToAsync(outer), death.Task);
    }
}
