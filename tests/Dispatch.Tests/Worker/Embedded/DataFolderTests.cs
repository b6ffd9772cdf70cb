using System.Formats.Tar;
using System.IO.Compression;
using Dispatch.Contracts.Reading;
using Dispatch.Live;
using Dispatch.Tests.Support;
using Dispatch.Worker.Embedded;
using Dispatch.Worker.Store;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Dispatch.Tests.Worker.Embedded;

public sealed class DataFolderTests : IDisposable
{
    /// <summary>The fixtures were written with the longest <c>--history-days</c> that there is.</summary>
    private static readonly DateTime FixturesHistoryExpires = new(2036, 12, 1);

    private readonly CliFolder home = new();
    private readonly FakeTimeProvider clock = new();

    private string Data => home.PathOf("dispatch-data");

    public void Dispose() => home.Dispose();

    /// <summary>
    /// Each fixture is the folder of a worker that was killed, with a checkpoint and writes since, and its last plan.
    /// It is never regenerated: a new format gets a new fixture.
    /// </summary>
    [Theory]
    [InlineData("folder-format-1.tar.gz", "a c")]
    [InlineData("folder-format-2.tar.gz", "a c e")]
    public async Task An_earlier_folder_opens_whole_even_after_a_migration_that_was_cut_short(
        string fixture,
        string closedOrders
    )
    {
        var path = Repository.PathOf($"tests/Dispatch.Tests/Worker/Embedded/{fixture}");
        await using (var archive = new GZipStream(File.OpenRead(path), CompressionMode.Decompress))
            await TarFile.ExtractToDirectoryAsync(archive, home.PathOf(""), overwriteFiles: false);
        var unfinished = Directory.CreateDirectory(Path.Combine(Data, "sqlite.partial"));
        await File.WriteAllTextAsync(Path.Combine(unfinished.FullName, "store.db"), "half a file");

        (await StartAsync()).Dispose();

        using var embedded = await StartAsync();
        var store = new FleetStore(embedded.Keys, TimeSpan.Zero);
        var fleet = new Fleet("f", new FleetOptions(), (await store.LoadAsync("f")).Fleet);
        Assert.Equal(["f"], await store.FleetNamesAsync());
        Assert.Equal(
            await File.ReadAllBytesAsync(home.PathOf("plan.json")),
            (await store.PlanAsync("f"))!.Value.ToArray()
        );
        Assert.Equal(["b", "cold", "d"], fleet.Facts.Orders.Keys.Order());
        Assert.True(fleet.Facts.EventIds.Contains("in-snapshot") && fleet.Facts.EventIds.Contains("in-log"));
        if (DateTime.UtcNow < FixturesHistoryExpires)
        {
            var history = await store.HistoryAsync("f", 0, 1e9);
            Assert.Equal(closedOrders.Split(' '), history.Select(record => record.Order));
            Assert.All(history, record => Assert.Equal((null, null, null), (record.Kind, record.Windows, record.Load)));
            Assert.NotNull(await store.ClosedOrderAsync("f", "a"));
            clock.Advance(TimeSpan.FromDays(20 * 365));
            Assert.Null(await store.ClosedOrderAsync("f", "a"));
        }

        // What an earlier release does first.
        Assert.Throws<IOException>(() => Directory.CreateDirectory(Path.Combine(Data, "AOF")));
        Assert.Throws<IOException>(() => Directory.CreateDirectory(Path.Combine(Data, "format-2")));
    }

    [Fact]
    public async Task The_room_of_what_was_deleted_or_has_expired_is_given_back_and_the_rest_survives()
    {
        const int Megabyte = 1 << 20;
        var life = TimeSpan.FromHours(1);
        var large = new byte[Megabyte];

        using (var embedded = await StartAsync())
        {
            var keys = embedded.Keys;
            for (var number = 0; number < 5; number++)
            {
                await keys.StringSetAsync($"expiring:{number}", large, life);
                await keys.ListRightPushAsync("list", large);
                await keys.SortedSetAddAsync("sorted", (byte[])[(byte)number, .. large], number);
            }
            await keys.StringSetAsync("text", "kept");
            Assert.InRange(FolderBytes(), 15 * Megabyte, long.MaxValue);

            await keys.DeleteEachAsync(["list"]);
            await keys.SortedSetRemoveRangeByScoreAsync("sorted", 0, 9);
            clock.Advance(life);
            await keys.PingAsync();
            await Waiting.UntilAsync("the folder to shrink", () => FolderBytes() < Megabyte);
        }

        using var restarted = await StartAsync();
        Assert.Equal("kept", (string?)await restarted.Keys.StringGetAsync("text"));
    }

    [Fact]
    public async Task A_damaged_file_is_an_error_of_the_flag_and_is_left_as_it_is()
    {
        const string Damage = "This is no database, though it is long enough to be taken for the start of one.";
        var file = Path.Combine(Directory.CreateDirectory(Path.Combine(Data, "sqlite")).FullName, "store.db");
        await File.WriteAllTextAsync(file, Damage);

        var refusal = await Assert.ThrowsAsync<InputException>(StartAsync);

        Assert.StartsWith("--data: the store cannot be opened", refusal.Errors[0].ToString());
        Assert.Equal(Damage, await File.ReadAllTextAsync(file));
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
        (await StartAsync()).Dispose();
    }

    /// <summary>SQLite reports its limit on pages as it does a full disk.</summary>
    [Fact]
    public void A_write_that_finds_no_room_changes_nothing_and_goes_through_once_there_is_some()
    {
        Directory.CreateDirectory(Data);
        using var file = new SqliteFile(Path.Combine(Data, "store.db"), KeyTable.Schema);
        var table = new KeyTable(file);
        byte[] key = [1];
        table.Append(key, "before");
        file.Run("PRAGMA max_page_count = 20");

        var error = Assert.Throws<SqliteException>(() => file.InTransaction(Write));

        Assert.Contains("disk is full", error.Message);
        Assert.Equal(1, table.Count(key));

        file.Run("PRAGMA max_page_count = 1000");
        file.InTransaction(Write);

        Assert.Equal(3, table.Count(key));

        void Write()
        {
            table.Append(key, "small");
            table.Append(key, new byte[200_000]);
        }
    }

    private Task<EmbeddedStore> StartAsync() => EmbeddedStore.StartAsync(Data, clock, NullLogger.Instance);

    private long FolderBytes() =>
        new DirectoryInfo(Data).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
}
