using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Dispatch.Testing;

/// <summary>Something that waiting will not cure.</summary>
internal sealed class BrokenPromiseException(string message) : Exception(message);

internal static class Waiting
{
    /// <summary>Tries until there is a result. The limit only turns a hang into a failure.</summary>
    public static async Task<T> ForAsync<T>(string what, Func<Task<T?>> attempt)
        where T : class
    {
        Exception? last = null;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromSeconds(170); await Task.Delay(50))
        {
            try
            {
                if (await attempt() is { } result)
                    return result;
            }
            catch (Exception error)
                when (error is not BrokenPromiseException && error.GetType().Namespace != "Xunit.Sdk")
            {
                last = error;
            }
        }
        throw new TimeoutException($"Gave up waiting for {what}.", last);
    }

    public static Task UntilAsync(string what, Func<Task<bool>> holds) =>
        ForAsync(what, async () => await holds() ? what : null);

    public static Task UntilAsync(string what, Func<bool> holds) => UntilAsync(what, () => Task.FromResult(holds()));
}

internal static class Ports
{
    private static int next = Random.Shared.Next(20_000);

    /// <summary>Below the range that outgoing connections draw from, so that it is still free when a killed server comes back.</summary>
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
