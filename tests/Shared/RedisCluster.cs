namespace Dispatch.Testing;

/// <summary>
/// Three nodes of Redis Cluster, whose slots can be moved as <c>redis-cli --cluster reshard</c> does.
/// </summary>
internal sealed class RedisCluster : IDisposable
{
    private const int Slots = 16_384;
    private const int NodeCount = 3;
    private const int SlotsOfEach = Slots / NodeCount + 1;
    private const int KeysAtOnce = 5;
    private const int MigrateTimeoutMilliseconds = 60_000;

    private readonly RedisNode[] nodes = [.. Enumerable.Range(0, NodeCount).Select(_ => new RedisNode(true))];
    private readonly Dictionary<int, int> movedTo = [];

    public string Address => string.Join(',', nodes.Select(node => node.Address));

    public async Task StartAsync()
    {
        await Task.WhenAll(nodes.Select(node => node.StartAsync()));
        foreach (var (number, node) in nodes.Index())
        {
            var last = Math.Min(Slots, (number + 1) * SlotsOfEach) - 1;
            await node.RunAsync("CLUSTER", "SET-CONFIG-EPOCH", number + 1);
            await node.RunAsync("CLUSTER", "ADDSLOTSRANGE", number * SlotsOfEach, last);
        }
        foreach (var node in nodes[1..])
            await node.RunAsync("CLUSTER", "MEET", "127.0.0.1", nodes[0].Port, nodes[0].BusPort);
        await UntilWholeAsync();
    }

    /// <summary>SIGKILL for every node.</summary>
    public async Task RestartAsync()
    {
        await Task.WhenAll(nodes.Select(node => node.Process.KillAsync()));
        await Task.WhenAll(nodes.Select(node => node.StartAsync()));
        await UntilWholeAsync();
    }

    /// <summary>Moves the slot of a hash tag to the next node, a few keys at a time.</summary>
    public async Task MoveAsync(string tag)
    {
        var slot = int.Parse(await nodes[0].RunAsync("CLUSTER", "KEYSLOT", tag));
        var owner = movedTo.GetValueOrDefault(slot, slot / SlotsOfEach);
        movedTo[slot] = (owner + 1) % NodeCount;
        var source = nodes[owner];
        var target = nodes[movedTo[slot]];
        var targetId = await target.RunAsync("CLUSTER", "MYID");

        await target.RunAsync("CLUSTER", "SETSLOT", slot, "IMPORTING", await source.RunAsync("CLUSTER", "MYID"));
        await source.RunAsync("CLUSTER", "SETSLOT", slot, "MIGRATING", targetId);
        while (await source.RunAsync("CLUSTER", "GETKEYSINSLOT", slot, KeysAtOnce) is { Length: > 0 } keys)
        {
            object[] command = ["MIGRATE", "127.0.0.1", target.Port, "", 0, MigrateTimeoutMilliseconds, "KEYS"];
            await source.RunAsync([.. command, .. keys.Split('\n')]);
        }
        foreach (var node in new[] { target, source }.Union(nodes))
            await node.RunAsync("CLUSTER", "SETSLOT", slot, "NODE", targetId);

        // A node that has not heard of this move's epoch could lose the next one to it.
        await UntilWholeAsync();
    }

    /// <summary>How many commands the nodes have refused because their keys were on the move.</summary>
    public async Task<int> RefusalsAsync()
    {
        const string Counter = "errorstat_TRYAGAIN:count=";
        var reports = await Task.WhenAll(nodes.Select(node => node.RunAsync("INFO", "errorstats")));
        return reports
            .SelectMany(report => report.Split('\n'))
            .Where(line => line.StartsWith(Counter, StringComparison.Ordinal))
            .Sum(line => int.Parse(line[Counter.Length..]));
    }

    public void Dispose() => Array.ForEach(nodes, node => node.Dispose());

    private Task UntilWholeAsync() => Waiting.UntilAsync("the cluster", async () =>
        {
            var reports = await Task.WhenAll(nodes.Select(node => node.RunAsync("CLUSTER", "INFO")));
            var epochs = reports.Select(report => report.Split("cluster_current_epoch:")[1].Split('\n')[0].Trim());
            return epochs.Distinct().Count() == 1 && reports.All(report => report.Contains("cluster_state:ok"));
        });
}
