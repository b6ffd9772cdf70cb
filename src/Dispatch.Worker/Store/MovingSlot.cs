using StackExchange.Redis;

namespace Dispatch.Worker.Store;

/// <summary>
/// While a cluster moves a slot, it refuses a script unless all of its keys exist on one node. Nearly every write
/// makes a new key, and so has to wait for the move to end. That usually takes milliseconds, and is no outage.
/// </summary>
internal static class MovingSlot
{
    private const int MostAttempts = 100;

    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(20);

    /// <summary>Throws the cluster's refusal if the move takes more than a few seconds.</summary>
    public static async Task<T> WaitOutAsync<T>(Func<Task<T>> write, TimeProvider clock)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await write();
            }
            catch (RedisServerException refusal) when (attempt < MostAttempts && IsCauseOf(refusal))
            {
                await Task.Delay(BetweenAttempts, clock);
            }
        }
    }

    /// <summary>The client follows one redirection by itself, and hands on a second.</summary>
    private static bool IsCauseOf(RedisServerException refusal) =>
        refusal.Message.Split(' ')[0] is "TRYAGAIN" or "ASK" or "MOVED";
}
