using System.Net.Sockets;
using System.Runtime.Versioning;
using Dispatch.Contracts.Reading;
using Garnet;
using Garnet.server;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;
using Tsavorite.core;

namespace Dispatch.Worker.Store;

/// <summary>
/// Garnet in this process, speaking Redis on a private socket and no port. A write is answered only once it is in the
/// log on disk.
/// </summary>
internal sealed class EmbeddedStore : IDisposable
{
    /// <summary>Held open, so that no other worker can use the data folder.</summary>
    private readonly FileStream folderLock;
    private readonly DirectoryInfo socketFolder;
    private readonly GarnetServer server;

    private EmbeddedStore(string folder, FileStream folderLock, ILoggerFactory loggers)
    {
        this.folderLock = folderLock;

        // Not in the data folder: a socket's path may be only about a hundred bytes long.
        socketFolder = Directory.CreateTempSubdirectory("dispatch-");
        var socket = new UnixDomainSocketEndPoint(Path.Combine(socketFolder.FullName, "store"));
        Configuration = new ConfigurationOptions { EndPoints = { socket }, AllowAdmin = true };

        server = new GarnetServer(ServerOptions(folder, socket), loggers);
        server.Start();
    }

    /// <summary>How to connect to it.</summary>
    public ConfigurationOptions Configuration { get; }

    public static EmbeddedStore Start(string folder, ILoggerFactory loggers)
    {
        FileStream folderLock;
        try
        {
            folder = Path.GetFullPath(folder);
            folderLock = CreateAndLock(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                "--data",
                $"the folder cannot be written, or another worker is using it: {Names.Printable(error.Message)}"
            );
        }

        return new EmbeddedStore(folder, folderLock, loggers);
    }

    /// <summary>
    /// Must come before the first write. A kill can leave half a transaction at the end of the log. Garnet recovers
    /// from that, but once later transactions follow it, the next recovery fails. A checkpoint starts the log afresh.
    /// </summary>
    public static Task CheckpointAsync(IConnectionMultiplexer redis) => redis.GetDatabase().ExecuteAsync("SAVE");

    public void Dispose()
    {
        server.Dispose(deleteDir: false);
        socketFolder.Delete(recursive: true);
        folderLock.Dispose();
    }

    private static GarnetServerOptions ServerOptions(string folder, UnixDomainSocketEndPoint socket) =>
        new()
        {
            EndPoints = [socket],
            UnixSocketPath = socket.ToString(),
            QuietMode = true,

            // Little stays in memory, and the rest goes to disk.
            LogMemorySize = "16m",
            PageSize = "4m",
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
            AofMemorySize = "64m",
            AofSegmentSize = "64m",
            AofSizeLimit = "128m",
            Recover = true,
            FailOnRecoveryError = true,
        };

    private static FileStream CreateAndLock(string folder)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            CreatePrivate(folder);

        var lockFile = Path.Combine(folder, "lock");
        return new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
    }

    /// <summary>A folder that the user made keeps its own mode, so the two that Garnet fills are closed too.</summary>
    [UnsupportedOSPlatform("windows")]
    private static void CreatePrivate(string folder)
    {
        const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        Directory.CreateDirectory(folder, OwnerOnly);

        string[] garnetFolders = ["AOF", "Store"];
        foreach (var name in garnetFolders)
            Directory.CreateDirectory(Path.Combine(folder, name), OwnerOnly).UnixFileMode = OwnerOnly;
    }
}
