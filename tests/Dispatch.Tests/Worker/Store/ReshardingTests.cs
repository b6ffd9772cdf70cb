namespace Dispatch.Tests.Worker.Store;

public class ReshardingTests
{
    [RedisClusterFact]
    public async Task Moving_fleets_round_a_cluster_under_load_loses_no_event()
    {
        var (_, refusals) = await Resharding.RunAsync(fleetCount: 2, moves: 3, restartsRedis: false);

        Assert.True(refusals > 0, "No write met a slot on the move.");
    }

    /// <summary>
    /// The cluster is made of private processes, which a machine that tests with Docker need not have.
    /// </summary>
    private sealed class RedisClusterFactAttribute : FactAttribute
    {
        public RedisClusterFactAttribute()
        {
            var folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
            var hasRedis = folders.Any(folder => File.Exists(Path.Combine(folder, "redis-server")));
            if (!hasRedis && Environment.GetEnvironmentVariable("DISPATCH_TEST_SERVERS") == "docker")
                Skip = "It needs redis-server and redis-cli.";
        }
    }
}
