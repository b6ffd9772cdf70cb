using Dispatch.Contracts.Reading;
using Dispatch.Worker.Telemetry;
using Garnet.common;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;
using Tsavorite.core;

namespace Dispatch.Worker.Store;

/// <summary>The store of a worker with no Redis: Garnet on a data folder, which it keeps from growing.</summary>
internal sealed partial class EmbeddedStore : IAsyncDisposable
{
    /// <summary>A small store is not worth compacting each time that it doubles.</summary>
    private const long SmallestGrowthBytes = 4 << 20;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);

    private readonly DataFolder folder;
    private readonly GarnetInstance garnet;
    private readonly ILogger log;
    private readonly PeriodicTimer timer;
    private Task compacting = Task.CompletedTask;
    private bool isCompactionWanted;

    private EmbeddedStore(DataFolder folder, GarnetInstance garnet, TimeProvider clock, ILogger log)
    {
        this.folder = folder;
        this.garnet = garnet;
        this.log = log;
        timer = new PeriodicTimer(BetweenLooks, clock);
    }

    /// <summary>How to connect to it.</summary>
    public ConfigurationOptions Configuration => garnet.Configuration;

    public static async Task<EmbeddedStore> StartAsync(string path, TimeProvider clock, ILogger log)
    {
        var folder = Lock(path);
        try
        {
            return new EmbeddedStore(folder, await OpenAsync(folder, log), clock, log);
        }
        catch (Exception error)
        {
            folder.Dispose();
            if (!IsFaultOfFiles(error))
                throw;
            throw new InputException("--data", $"the store cannot be opened: {Names.Printable(error.Message)}");
        }
    }

    /// <summary>
    /// Give it the connection that carries every write. A checkpoint that began in the middle of a transaction would
    /// leave a log that Garnet cannot replay, and on one connection the two take turns.
    /// </summary>
    public void KeepCompact(IDatabase writes) => compacting = KeepCompactAsync(writes);

    /// <summary>For when much has been deleted, which makes no file grow.</summary>
    public void CompactSoon() => Volatile.Write(ref isCompactionWanted, true);

    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await compacting;
        garnet.Dispose();
        folder.Dispose();
    }

    private static DataFolder Lock(string path)
    {
        try
        {
            return new DataFolder(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                "--data",
                $"the folder cannot be written, or another worker is using it: {Names.Printable(error.Message)}"
            );
        }
    }

    private static async Task<GarnetInstance> OpenAsync(DataFolder folder, ILogger log)
    {
        var garnetLog = new ErrorsOnlyLogger(log);
        folder.RequireRoom();
        if (folder.NeedsMigration)
        {
            LogMigrating(log, folder.Root);
            await FolderMigration.RunAsync(folder, garnetLog);
        }
        DataFolder.CreatePrivate(folder.Current);
        folder.CloseToFormat1();

        // A kill can leave half a transaction at the end of the log. Garnet recovers from that, but once later
        // transactions follow it, the next recovery fails.
        var garnet = GarnetInstance.Start(folder.Current, garnetLog);
        try
        {
            await garnet.CheckpointAsync();
            return garnet;
        }
        catch
        {
            garnet.Dispose();
            throw;
        }
    }

    private static bool IsFaultOfFiles(Exception error) =>
        error is IOException or UnauthorizedAccessException or TsavoriteException or GarnetException
        || RedisConnection.IsOutage(error);

    /// <summary>Compacting copies all that is in use. Waiting until the folder doubles bounds a write's cost.</summary>
    private async Task KeepCompactAsync(IDatabase writes)
    {
        var compactBytes = folder.Bytes();
        while (await timer.WaitForNextTickAsync())
        {
            try
            {
                var isWanted = Interlocked.Exchange(ref isCompactionWanted, false);
                if (!isWanted && folder.Bytes() < 2 * compactBytes + SmallestGrowthBytes)
                    continue;

                await writes.ExecuteAsync("SAVE");
                compactBytes = folder.Bytes();
            }
            catch (Exception error) when (IsFaultOfFiles(error))
            {
                LogNotCompacted(log, Names.Printable(error.Message));
            }
        }
    }

    [LoggerMessage(
        300,
        LogLevel.Information,
        "Moving the store in {Folder} to format 2, which earlier releases refuse"
    )]
    private static partial void LogMigrating(ILogger log, string folder);

    [LoggerMessage(301, LogLevel.Warning, "The embedded store could not be compacted: {Detail}")]
    private static partial void LogNotCompacted(ILogger log, string detail);
}
