using System.Net.Sockets;
using Garnet;
using Garnet.server;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;
using Tsavorite.core;

namespace Dispatch.Worker.Store;

/// <summary>
/// Garnet in this process, speaking Redis on a private socket and no port. A write is answered only once it is in the
/// log on disk. Files must be opened with the sizes of page and segment that they were written with.
/// </summary>
internal sealed class GarnetInstance : IDisposable
{
    /// <summary>For a checkpoint of a large store.</summary>
    private static readonly TimeSpan LongestCommand = TimeSpan.FromHours(1);

    private readonly DirectoryInfo socketFolder;
    private readonly UnixDomainSocketEndPoint socket;
    private readonly GarnetServer server;

    private GarnetInstance(GarnetServerOptions options, ILoggerFactory loggers)
    {
        // Not in the data folder: a socket's path may be only about a hundred bytes long.
        socketFolder = Directory.CreateTempSubdirectory("dispatch-");
        socket = new UnixDomainSocketEndPoint(Path.Combine(socketFolder.FullName, "store"));
        options.EndPoints = [socket];
        options.UnixSocketPath = socket.ToString();

        try
        {
            server = new GarnetServer(options, loggers);
            server.Start();
        }
        catch
        {
            socketFolder.Delete(recursive: true);
            throw;
        }
    }

    /// <summary>How to connect to it.</summary>
    public ConfigurationOptions Configuration => new() { EndPoints = { socket }, AllowAdmin = true };

    /// <summary>Files are small, since room is given back a file at a time.</summary>
    public static GarnetInstance Start(string folder, ILoggerFactory loggers)
    {
        var options = OptionsFor(folder);

        // Memory is limited in pages. Under a limit in bytes, a large history would be read from disk for each write.
        options.LogMemorySize = "0";
        options.PageCount = 8;
        options.PageSize = "512k";

        options.SegmentSize = "2m";
        options.AofMemorySize = "4m";
        options.AofPageSize = "1m";
        options.AofSegmentSize = "2m";

        // Lists and sorted sets stay in one file, which is never given back. Garnet's compaction can fail to read one
        // that lies across two files, and then waits for ever.
        options.ObjectLogSegmentSize = "256g";

        // Each checkpoint first copies what is still in use to the end of the files, and then deletes the old ones.
        options.CompactionType = LogCompactionType.Lookup;
        options.CompactionMaxSegments = 1;
        return new GarnetInstance(options, loggers);
    }

    public static GarnetInstance StartOnFormat1(string folder, ILoggerFactory loggers)
    {
        var options = OptionsFor(folder);
        options.LogMemorySize = "16m";
        options.PageSize = "4m";
        options.AofMemorySize = "64m";
        options.AofSegmentSize = "64m";
        return new GarnetInstance(options, loggers);
    }

    /// <summary>A connection that waits for slow commands.</summary>
    public Task<ConnectionMultiplexer> ConnectAsync()
    {
        var configuration = Configuration;
        configuration.AsyncTimeout = (int)LongestCommand.TotalMilliseconds;
        return ConnectionMultiplexer.ConnectAsync(configuration);
    }

    /// <summary>Compacts the files, and starts the log afresh. Only while nothing else writes.</summary>
    public async Task CheckpointAsync()
    {
        await using var redis = await ConnectAsync();
        await redis.GetDatabase().ExecuteAsync("SAVE");
    }

    public void Dispose()
    {
        server.Dispose(deleteDir: false);
        socketFolder.Delete(recursive: true);
    }

    private static GarnetServerOptions OptionsFor(string folder) =>
        new()
        {
            QuietMode = true,

            // Little stays in memory, and the rest goes to disk.
            IndexMemorySize = "1m",
            BufferPoolMemoryBudget = "16m",
            EnableStorageTier = true,
            LogDir = folder,
            CheckpointDir = folder,
            // The native device crashes on some file systems.
            DeviceType = DeviceType.RandomAccess,

            // Each write is committed to the append-only file before it is answered.
            EnableAOF = true,
            CommitFrequencyMs = 0,
            WaitForCommit = true,
            Recover = true,
            FailOnRecoveryError = true,
        };
}
