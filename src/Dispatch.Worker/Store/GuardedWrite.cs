using StackExchange.Redis;

namespace Dispatch.Worker.Store;

/// <summary>
/// Commands that run as one atomic step, and only if the key <paramref name="guard"/> still holds what is
/// <paramref name="expected"/> (with null, nothing). Running them returns whether it did.
/// </summary>
/// <remarks>
/// Redis does not undo a script that fails half-way, so whatever could fail is ruled out first. Every key is declared,
/// which makes a cluster refuse the whole script while they are not all on one node.
/// </remarks>
internal sealed class GuardedWrite(RedisKey guard, byte[]? expected)
{
    /// <summary>
    /// It takes the expected value, and then for each command its name, the position of its key, a count of arguments
    /// and the arguments. Redis 6 cannot be asked for a user's rights.
    /// </summary>
    private const string Script = """
        local types = {RPUSH = 'list', ZADD = 'zset', ZREM = 'zset', ZREMRANGEBYSCORE = 'zset'}

        local function fault(name, key, ...)
            if redis.acl_check_cmd and not redis.acl_check_cmd(name, key, ...) then
                return 'NOPERM this user has no permissions to run ' .. name
            end
            local found = types[name] and redis.call('TYPE', key).ok
            if found and found ~= 'none' and found ~= types[name] then
                return 'WRONGTYPE ' .. key .. ' holds a ' .. found .. ' in place of a ' .. types[name]
            end
        end

        local function run(...)
            redis.call(...)
        end

        local function each(visit)
            local at = 2
            while at <= #ARGV do
                local last = at + 2 + tonumber(ARGV[at + 2])
                local refusal = visit(ARGV[at], KEYS[tonumber(ARGV[at + 1])], unpack(ARGV, at + 3, last))
                if refusal then return refusal end
                at = last + 1
            end
        end

        local refusal = each(fault)
        if refusal then return redis.error_reply(refusal) end
        if (redis.call('GET', KEYS[1]) or '') ~= ARGV[1] then return 0 end
        each(run)
        return 1
        """;

    private readonly List<Command> commands = [];

    /// <summary>
    /// The key must share the guard's hash tag. No command may follow one that deletes or empties its key: in a slot
    /// on the move, a missing key counts as moved.
    /// </summary>
    public void Add(string name, RedisKey key, params RedisValue[] arguments) =>
        commands.Add(new Command(name, key, arguments));

    /// <summary>One round trip that does not hold the connection, so many fleets share one sync of the disk.</summary>
    public async Task<bool> RunAsScriptAsync(IDatabase database)
    {
        OrderedDictionary<RedisKey, int> positions = new() { [guard] = 1 };
        List<RedisValue> arguments = [expected ?? []];
        foreach (var command in commands)
        {
            positions.TryAdd(command.Key, positions.Count + 1);
            arguments.AddRange(command.Name, positions[command.Key], command.Arguments.Length);
            arguments.AddRange(command.Arguments);
        }

        var result = await database.ScriptEvaluateAsync(Script, [.. positions.Keys], [.. arguments]);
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
