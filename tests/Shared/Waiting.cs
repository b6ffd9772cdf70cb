using System.Diagnostics;

namespace Dispatch.Testing;

/// <summary>Something that waiting will not cure.</summary>
internal sealed class InvariantViolationException(string message) : Exception(message);

/// <summary>Polls for what another process or thread is about to do.</summary>
internal static class Waiting
{
    /// <summary>Tries until there is a result. The limit only turns a hang into a failure.</summary>
    public static async Task<T> ForAsync<T>(string what, Func<Task<T?>> attempt)
        where T : class
    {
        Exception? last = null;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromSeconds(170); await Task.Delay(50))
        {
            try
            {
                if (await attempt() is { } result)
                    return result;
            }
            catch (Exception error)
                when (error is not InvariantViolationException && error.GetType().Namespace != "Xunit.Sdk")
            {
                last = error;
            }
        }
        throw new TimeoutException($"Gave up waiting for {what}.", last);
    }

    public static Task UntilAsync(string what, Func<Task<bool>> holds) =>
        ForAsync(what, async () => await holds() ? what : null);

    public static Task UntilAsync(string what, Func<bool> holds) => UntilAsync(what, () => Task.FromResult(holds()));
}
