using System.Formats.Tar;
using System.IO.Compression;
using Dispatch.Contracts.Reading;
using Dispatch.Live;
using Dispatch.Tests.Support;
using Dispatch.Worker.Store;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using StackExchange.Redis;

namespace Dispatch.Tests.Worker.Store;

public sealed class DataFolderTests : IDisposable
{
    /// <summary>The fixture was written with the longest <c>--history-days</c> that there is.</summary>
    private static readonly DateTime FixturesHistoryExpires = new(2036, 12, 1);

    private readonly CliFolder home = new();
    private readonly FakeTimeProvider clock = new();

    private string Data => home.PathOf("dispatch-data");

    public void Dispose() => home.Dispose();

    /// <summary>
    /// The fixture is the folder of a worker that was killed, with a checkpoint and writes since, and its last plan. It
    /// is never regenerated: a new format gets a new fixture.
    /// </summary>
    [Fact]
    public async Task A_folder_in_format_1_opens_whole_even_after_a_migration_that_was_cut_short()
    {
        var fixture = Repository.PathOf("tests/Dispatch.Tests/Worker/Store/folder-format-1.tar.gz");
        await using (var archive = new GZipStream(File.OpenRead(fixture), CompressionMode.Decompress))
            await TarFile.ExtractToDirectoryAsync(archive, home.PathOf(""), overwriteFiles: false);
        Directory.CreateDirectory(Path.Combine(Data, "format-2.partial", "AOF", "log-commits"));

        await (await StartAsync()).DisposeAsync();

        await using var embedded = await StartAsync();
        await using var redis = await ConnectionMultiplexer.ConnectAsync(embedded.Configuration);
        var store = new FleetStore(redis, TimeSpan.Zero);
        var fleet = new Fleet("f", new FleetOptions(), (await store.LoadAsync("f")).Fleet);
        Assert.Equal(["f"], await store.FleetNamesAsync());
        Assert.Equal(
            await File.ReadAllBytesAsync(home.PathOf("plan.json")),
            (await store.PlanAsync("f"))!.Value.ToArray()
        );
        Assert.Equal(["b", "d", "cold"], fleet.Facts.Orders.Keys);
        Assert.True(fleet.Facts.EventIds.Contains("in-snapshot") && fleet.Facts.EventIds.Contains("in-log"));
        if (DateTime.UtcNow < FixturesHistoryExpires)
        {
            Assert.Equal(["a", "c"], (await store.HistoryAsync("f", 0, 1e9)).Select(record => record.Order));
            Assert.NotNull(await redis.GetDatabase().KeyTimeToLiveAsync(FleetStore.Key("f", "closed:a")));
        }

        // What a release of format 1 does first.
        Assert.Throws<IOException>(() => Directory.CreateDirectory(Path.Combine(Data, "AOF")));
    }

    [Fact]
    public async Task The_room_of_what_was_deleted_is_given_back_and_the_rest_survives()
    {
        const int Megabyte = 1 << 20;
        const int Written = 48;
        RedisKey[] keys = [.. Enumerable.Range(0, 4 * Written).Select(number => (RedisKey)$"large:{number}")];

        await using (var embedded = await StartAsync())
        {
            await using var redis = await ConnectionMultiplexer.ConnectAsync(embedded.Configuration);
            var database = redis.GetDatabase();
            embedded.KeepCompact(database);
            await database.StringSetAsync("text", "kept");
            await database.ListRightPushAsync("list", "kept");
            await Task.WhenAll(keys.Select(key => database.StringSetAsync(key, new byte[Megabyte / 4 - 1000])));
            await database.DeleteEachAsync(keys);
            Assert.InRange(FolderBytes(), Written * Megabyte, long.MaxValue);

            clock.Advance(TimeSpan.FromSeconds(1));
            await Waiting.UntilAsync("the folder to shrink", () => FolderBytes() < Written * Megabyte / 2);
        }

        await using var restarted = await StartAsync();
        await using var again = await ConnectionMultiplexer.ConnectAsync(restarted.Configuration);
        Assert.Equal("kept", (string?)await again.GetDatabase().StringGetAsync("text"));
        Assert.Equal("kept", (string?)await again.GetDatabase().ListGetByIndexAsync("list", 0));
        Assert.Equal(0, await again.GetDatabase().KeyExistsAsync(keys));
    }

    /// <summary>Linux has a device to which every write fails as on a full disk.</summary>
    [Fact]
    public async Task A_full_disk_is_an_error_of_the_flag_and_leaves_the_folder_fit_for_the_next_start()
    {
        if (!OperatingSystem.IsLinux())
            return;
        Directory.CreateDirectory(Data);
        File.CreateSymbolicLink(Path.Combine(Data, "room"), "/dev/full");

        var refusal = await Assert.ThrowsAsync<InputException>(StartAsync);

        Assert.StartsWith("--data: the disk is full", refusal.Errors[0].ToString());
        await (await StartAsync()).DisposeAsync();
    }

    private Task<EmbeddedStore> StartAsync() => EmbeddedStore.StartAsync(Data, clock, NullLogger.Instance);

    private long FolderBytes() =>
        new DirectoryInfo(Data).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
}
