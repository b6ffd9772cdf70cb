using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Dispatch.Worker.Store;

/// <summary>
/// Copies a data folder of format 1, whose files are a gigabyte each and so are never given back, key by key into a
/// new store. The copy gets its name only when it is complete, so a migration that is cut short starts again.
/// </summary>
internal static class FolderMigration
{
    private const int KeysAtOnce = 32;
    private const int MembersAtOnce = 256;

    public static async Task RunAsync(DataFolder folder, ILoggerFactory loggers)
    {
        var unfinished = $"{folder.Current}.partial";
        if (Directory.Exists(unfinished))
            Directory.Delete(unfinished, recursive: true);
        DataFolder.CreatePrivate(unfinished);

        using (var source = GarnetInstance.StartOnFormat1(folder.Root, loggers))
        using (var target = GarnetInstance.Start(unfinished, loggers))
        {
            await using var from = await source.ConnectAsync();
            await using var to = await target.ConnectAsync();
            var keys = (RedisKey[])(await from.GetDatabase().ExecuteAsync("KEYS", "*"))!;
            foreach (var chunk in keys.Distinct().Chunk(KeysAtOnce))
                await Task.WhenAll(chunk.Select(key => CopyAsync(key, from.GetDatabase(), to.GetDatabase())));
            await target.CheckpointAsync();
        }
        Directory.Move(unfinished, folder.Current);
    }

    /// <summary>A key that expires meanwhile is left out.</summary>
    private static async Task CopyAsync(RedisKey key, IDatabase from, IDatabase to)
    {
        var life = await from.KeyTimeToLiveAsync(key);
        switch (await from.KeyTypeAsync(key))
        {
            case RedisType.String:
                if (await from.StringGetAsync(key) is { IsNull: false } value)
                    await to.StringSetAsync(key, value);
                break;
            case RedisType.List:
                await AddAllAsync(await from.ListRangeAsync(key), some => to.ListRightPushAsync(key, some));
                break;
            case RedisType.Set:
                await AddAllAsync(await from.SetMembersAsync(key), some => to.SetAddAsync(key, some));
                break;
            case RedisType.SortedSet:
                var members = await from.SortedSetRangeByRankWithScoresAsync(key);
                await AddAllAsync(members, some => to.SortedSetAddAsync(key, some));
                break;
            case RedisType.Hash:
                await AddAllAsync(await from.HashGetAllAsync(key), some => to.HashSetAsync(key, some));
                break;
        }

        if (life is not null)
            await to.KeyExpireAsync(key, life);
    }

    private static async Task AddAllAsync<T>(T[] members, Func<T[], Task> add)
    {
        foreach (var some in members.Chunk(MembersAtOnce))
            await add(some);
    }
}
