using Dispatch.Tests.Support;
using Dispatch.Worker.Store;
using StackExchange.Redis;

namespace Dispatch.Tests.Worker.Store;

/// <summary>A script has Redis send each error, so that it comes as the client library passes it on.</summary>
[Collection(nameof(Servers))]
public class StoreErrorsTests(Servers servers)
{
    private static readonly string[] OfWholeServer =
    [
        "OOM command not allowed when used memory > 'maxmemory'.",
        "ERR Error running script (call to f_1): @user_script:5: @user_script: 5: -OOM command not allowed",
        "LOADING Redis is loading the dataset in memory",
        "READONLY You can't write against a read only replica.",
        "MISCONF Errors writing to the AOF file: No space left on device",
        "BUSY Redis is busy running a script.",
        "CLUSTERDOWN The cluster is down",
        "TRYAGAIN Multiple keys request during rehashing of slot",
        "ERR Script attempted to access a non local key in a cluster node",
        "NOPERM this user has no permissions to run the 'evalsha' command",
    ];

    private static readonly string[] OfOneFleet =
    [
        "WRONGTYPE Operation against a key holding the wrong kind of value",
        "ERR Error running script (call to f_1): @user_script:5: WRONGTYPE Operation against a key",
        "NOPERM User w has no permissions to access the 'dispatch:{OOM}:head' key",
        "ERR string exceeds maximum allowed size (proto-max-bulk-len)",
    ];

    [Fact]
    public async Task An_error_is_of_the_whole_server_or_of_one_fleet()
    {
        await using var redis = await ConnectionMultiplexer.ConnectAsync(servers.Redis);
        foreach (var text in OfWholeServer.Concat(OfOneFleet))
        {
            var error = await Assert.ThrowsAnyAsync<RedisException>(() =>
                redis.GetDatabase().ExecuteAsync("EVAL", "return { err = ARGV[1] }", 0, text)
            );

            Assert.Equal(
                (text, OfWholeServer.Contains(text), OfOneFleet.Contains(text)),
                (text, StoreErrors.IsOfWholeServer(error), StoreErrors.IsOfOneFleet(error))
            );
        }
    }
}
