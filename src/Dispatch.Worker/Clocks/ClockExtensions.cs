using Dispatch.Contracts.Reading;

namespace Dispatch.Worker.Clocks;

/// <summary>What the worker asks of its <see cref="TimeProvider"/>, through which all its timing goes.</summary>
internal static class ClockExtensions
{
    /// <summary>The wall clock in Unix seconds, as fleets and the store count time.</summary>
    public static double UnixSeconds(this TimeProvider clock) => Times.ToSeconds(clock.GetUtcNow());

    public static long UnixMilliseconds(this TimeProvider clock) => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>
    /// Whether the task ends, well or badly, within the limit. It is left running if not, and this never throws.
    /// </summary>
    public static async Task<bool> EndsWithinAsync(this Task task, TimeSpan limit, TimeProvider clock) =>
        await Task.WhenAny(task, Task.Delay(limit, clock)) == task;
}
