using System.Net.Sockets;
using Dispatch.Contracts;
using Garnet;
using Garnet.server;
using StackExchange.Redis;
using Tsavorite.core;

namespace Dispatch.Worker;

/// <summary>Garnet in this process, speaking Redis on a private socket and no port. A write is answered only once it is in the log on disk.</summary>
internal sealed class EmbeddedStore : IDisposable
{
    private readonly FileStream folderLock;
    private readonly DirectoryInfo socketFolder;
    private readonly GarnetServer server;

    private EmbeddedStore(string folder, FileStream folderLock)
    {
        // Not in the data folder: a socket's path may be only about a hundred bytes long.
        (this.folderLock, socketFolder) = (folderLock, Directory.CreateTempSubdirectory("dispatch-"));
        var socket = new UnixDomainSocketEndPoint(Path.Combine(socketFolder.FullName, "store"));
        Configuration = new ConfigurationOptions { EndPoints = { socket }, AllowAdmin = true };
        server = new GarnetServer(new GarnetServerOptions
        {
            EndPoints = [socket],
            UnixSocketPath = socket.ToString(),
            QuietMode = true,
            // The native device crashes on some file systems.
            DeviceType = DeviceType.RandomAccess,
            LogMemorySize = "16m",
            PageSize = "4m",
            IndexMemorySize = "1m",
            EnableStorageTier = true,
            LogDir = folder,
            CheckpointDir = folder,
            EnableAOF = true,
            CommitFrequencyMs = 0,
            WaitForCommit = true,
            AofMemorySize = "64m",
            BufferPoolMemoryBudget = "16m",
            AofSegmentSize = "64m",
            AofSizeLimit = "128m",
            Recover = true,
            FailOnRecoveryError = true,
        });
        server.Start();
    }

    public ConfigurationOptions Configuration { get; }

    public static EmbeddedStore Start(string folder)
    {
        FileStream folderLock;
        try
        {
            folder = Path.GetFullPath(folder);
            _ = OperatingSystem.IsWindows() ? Directory.CreateDirectory(folder) : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            folderLock = new FileStream(Path.Combine(folder, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException("--data", $"the folder cannot be written, or another worker is using it: {Names.Printable(error.Message)}");
        }
        return new EmbeddedStore(folder, folderLock);
    }

    /// <summary>
    /// Must come before the first write. A kill can leave half a transaction at the end of the log. Garnet recovers from that,
    /// but once later transactions follow it, the next recovery fails. A checkpoint starts the log afresh.
    /// </summary>
    public static Task CheckpointAsync(IConnectionMultiplexer redis) => redis.GetDatabase().ExecuteAsync("SAVE");

    public void Dispose()
    {
        server.Dispose(deleteDir: false);
        socketFolder.Delete(recursive: true);
        folderLock.Dispose();
    }
}
