using StackExchange.Redis;

namespace Dispatch.Worker;

/// <summary>Commands that run as one atomic step, and only if a key still holds what is expected (with null, nothing).</summary>
internal sealed class GuardedWrite(RedisKey guard, byte[]? expected)
{
    private const string Script = """
        if (redis.call('GET', KEYS[1]) or '') ~= ARGV[1] then return 0 end
        local at = 2
        while at <= #ARGV do
            local words = tonumber(ARGV[at])
            redis.call(unpack(ARGV, at + 1, at + words))
            at = at + words + 1
        end
        return 1
        """;

    private readonly List<(string Name, RedisKey Key, RedisValue[] Arguments)> commands = [];

    /// <summary>The key must share the guard's hash tag.</summary>
    public void Add(string name, RedisKey key, params RedisValue[] arguments) => commands.Add((name, key, arguments));

    /// <summary>One round trip that does not hold the connection, so many fleets' steps share one sync of the disk.</summary>
    public async Task<bool> RunAsScriptAsync(IDatabase database) =>
        (int)
            await database.ScriptEvaluateAsync(
                Script,
                [guard],
                [
                    expected ?? [],
                    .. commands.SelectMany(command =>
                        (RedisValue[])
                            [command.Arguments.Length + 2, command.Name, (string?)command.Key, .. command.Arguments]
                    ),
                ]
            ) == 1;

    /// <summary>For the embedded store, where a kill can leave a script half applied.</summary>
    public async Task<bool> RunAsTransactionAsync(IDatabase database)
    {
        var step = database.CreateTransaction();
        step.AddCondition(expected is null ? Condition.KeyNotExists(guard) : Condition.StringEqual(guard, expected));
        var writes = commands.ConvertAll(command =>
            step.ExecuteAsync(command.Name, [command.Key, .. command.Arguments.Cast<object>()])
        );
        if (!await step.ExecuteAsync())
            return false;
        await Task.WhenAll(writes);
        return true;
    }
}
