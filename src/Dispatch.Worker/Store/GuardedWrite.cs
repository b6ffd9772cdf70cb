using StackExchange.Redis;

namespace Dispatch.Worker.Store;

/// <summary>
/// Commands that run as one atomic step, and only if the key <paramref name="guard"/> still holds what is
/// <paramref name="expected"/> (with null, nothing). Running them returns whether it did.
/// </summary>
internal sealed class GuardedWrite(RedisKey guard, byte[]? expected)
{
    /// <summary>It takes the expected value, and then each command as a count of words and the words.</summary>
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

    private readonly List<Command> commands = [];

    /// <summary>The key must share the guard's hash tag.</summary>
    public void Add(string name, RedisKey key, params RedisValue[] arguments) =>
        commands.Add(new Command(name, key, arguments));

    /// <summary>One round trip that does not hold the connection, so many fleets share one sync of the disk.</summary>
    public async Task<bool> RunAsScriptAsync(IDatabase database)
    {
        List<RedisValue> arguments = [expected ?? []];
        foreach (var command in commands)
        {
            RedisValue[] words = [command.Name, (string?)command.Key, .. command.Arguments];
            arguments.Add(words.Length);
            arguments.AddRange(words);
        }

        var result = await database.ScriptEvaluateAsync(Script, [guard], [.. arguments]);
        return (int)result == 1;
    }

    /// <summary>For the embedded store, where a kill can leave a script half applied.</summary>
    public async Task<bool> RunAsTransactionAsync(IDatabase database)
    {
        var transaction = database.CreateTransaction();
        transaction.AddCondition(
            expected is null ? Condition.KeyNotExists(guard) : Condition.StringEqual(guard, expected)
        );
        var writes = commands.ConvertAll(command =>
            transaction.ExecuteAsync(command.Name, [command.Key, .. command.Arguments.Cast<object>()])
        );

        if (!await transaction.ExecuteAsync())
            return false;
        await Task.WhenAll(writes);
        return true;
    }

    private readonly record struct Command(string Name, RedisKey Key, RedisValue[] Arguments);
}
