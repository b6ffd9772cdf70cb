namespace Dispatch.Testing;

/// <summary>Changes the settings of a running test broker. Disposing the result changes them back.</summary>
internal static class BrokerSettings
{
    public static Task<IAsyncDisposable> RaiseDiskAlarmAsync(this ServerPair servers) =>
        ChangeAsync(servers, ["set_disk_free_limit", "1000000GB"], back: ["set_disk_free_limit", "50MB"]);

    /// <summary>It holds for channels that are opened afterwards.</summary>
    public static Task<IAsyncDisposable> LimitMessageSizeAsync(this ServerPair servers, int bytes) =>
        ChangeAsync(servers, SetMessageSize(bytes), back: SetMessageSize(16 << 20));

    /// <summary>RabbitMQ 3 reads the first of these, and 4 the second.</summary>
    private static string[] SetMessageSize(int bytes) =>
        [
            "eval",
            $"application:set_env(rabbit, max_message_size, {bytes}), persistent_term:put(max_message_size, {bytes}).",
        ];

    private static async Task<IAsyncDisposable> ChangeAsync(ServerPair servers, string[] command, string[] back)
    {
        await servers.ControlBroker(command);
        return new Change(servers, back);
    }

    private sealed class Change(ServerPair servers, string[] back) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync() => await servers.ControlBroker(back);
    }
}
