using System.Diagnostics;

namespace Dispatch.Testing;

/// <summary>A private, durable Redis on loopback, which is managed through <c>redis-cli</c>.</summary>
internal sealed class RedisNode : IDisposable
{
    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("dispatch-redis-");

    public RedisNode(bool isOfCluster = false)
    {
        string[] cluster = isOfCluster ? ["--cluster-enabled", "yes", "--cluster-port", $"{BusPort}"] : [];
        string[] arguments = ["--bind", "127.0.0.1", "--port", $"{Port}", .. ServerPair.DurableRedis, .. cluster];
        Process = ChildProcess.Of("redis-server", arguments, home.FullName, new Dictionary<string, string>());
    }

    public int Port { get; } = Ports.Free();

    public int BusPort { get; } = Ports.Free();

    public string Address => $"127.0.0.1:{Port}";

    public ChildProcess Process { get; }

    public async Task StartAsync()
    {
        await Process.StartAsync();
        await Waiting.UntilAsync("Redis", async () => await RunAsync("PING") == "PONG");
    }

    /// <summary>Returns the reply, and throws if that is an error.</summary>
    public async Task<string> RunAsync(params object[] words)
    {
        string[] arguments = ["-e", "-h", "127.0.0.1", "-p", $"{Port}", .. words.Select(word => $"{word}")];
        using var client = System.Diagnostics.Process.Start(
            new ProcessStartInfo("redis-cli", arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var reply = await client.StandardOutput.ReadToEndAsync() + await client.StandardError.ReadToEndAsync();
        await client.WaitForExitAsync();
        return client.ExitCode == 0 ? reply.Trim() : throw new InvalidOperationException(reply);
    }

    public void Dispose()
    {
        Process.Dispose();
        home.Delete(recursive: true);
    }
}
