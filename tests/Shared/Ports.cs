using System.Net;
using System.Net.Sockets;

namespace Dispatch.Testing;

/// <summary>Finds loopback ports for servers to listen on.</summary>
internal static class Ports
{
    private static int next = Random.Shared.Next(20_000);

    /// <summary>
    /// Below the range that outgoing connections draw from, so that it is still free when a killed server comes back.
    /// </summary>
    public static int Free()
    {
        while (true)
        {
            var port = 10_000 + Interlocked.Increment(ref next) % 20_000;
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException)
            {
                // Taken.
            }
        }
    }
}
