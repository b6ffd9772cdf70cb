using System.Net.Sockets;
using Dispatch.Tests.Support;
using StackExchange.Redis;

namespace Dispatch.Tests.Worker.Store;

public class EmbeddedStoreTests
{
    /// <summary>
    /// Long transactions beside short writes leave half of one in the log at nearly every kill, which a fleet's own do
    /// only rarely.
    /// </summary>
    [Fact]
    public async Task A_worker_recovers_again_and_again_from_kills_in_mid_transaction()
    {
        using var worker = await new WorkerProcess(null).StartAsync();
        for (var kill = 1; kill <= 4; kill++)
        {
            await worker.ApplyAsync("kept", TestFleet.Van($"v{kill}").Replace("'x':0,'y':0", "'lat':0,'lon':0"));
            var socket = Directory
                .GetDirectories(worker.Folder.PathOf(""), "dispatch-*")
                .Select(folder => Path.Combine(folder, "store"))
                .Single(File.Exists);
            var options = new ConfigurationOptions
            {
                EndPoints = { new UnixDomainSocketEndPoint(socket) },
                BacklogPolicy = BacklogPolicy.FailFast,
            };
            using ConnectionMultiplexer slow = await ConnectionMultiplexer.ConnectAsync(options);
            using ConnectionMultiplexer quick = await ConnectionMultiplexer.ConnectAsync(options);
            Task[] transactions = [.. Enumerable.Range(0, 30).Select(_ => LongTransaction(slow.GetDatabase()))];
            for (var write = 0; write < 10_000 && !transactions[3].IsCompleted; write++)
                await quick.GetDatabase().StringSetAsync("short", write);
            worker.Kill();
            File.Delete(socket);
            Assert.Equal(kill, (await (await worker.StartAsync()).PlanAsync("kept")).EventsApplied);
        }
    }

    private static Task<bool> LongTransaction(IDatabase database)
    {
        var transaction = database.CreateTransaction();
        for (var key = 0; key < 3000; key++)
            _ = transaction.StringSetAsync($"long:{key}", key, flags: CommandFlags.FireAndForget);
        return transaction.ExecuteAsync();
    }
}
