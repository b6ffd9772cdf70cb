using Dispatch.Contracts.Reading;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Fleets;

/// <summary>
/// The time in which one fleet cannot go on, as when Redis refuses a command on one of its keys. It keeps its events
/// and tries again, and the rest of the worker is not affected.
/// </summary>
internal sealed partial class Stall(string fleet, ILogger log)
{
    private static readonly TimeSpan FirstDelay = TimeSpan.FromSeconds(1);

    /// <summary>Each attempt may load the whole fleet.</summary>
    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(30);

    /// <summary>Those that the log has been told of.</summary>
    private readonly HashSet<string> causes = [];
    private TimeSpan delay;

    public bool IsOn => delay > TimeSpan.Zero;

    /// <summary>Begins the stall or prolongs it. Returns the time until the next attempt.</summary>
    public TimeSpan Prolong(Exception fault)
    {
        Note(fault);
        delay = TimeSpan.FromTicks(Math.Clamp(2 * delay.Ticks, FirstDelay.Ticks, LongestDelay.Ticks));
        return delay;
    }

    public void Note(Exception fault)
    {
        if (causes.Add(fault.Message))
            LogStalled(log, fault, fleet, Names.Printable(fault.Message));
    }

    public void End()
    {
        if (IsOn)
            LogResumed(log, fleet);
        delay = TimeSpan.Zero;
        causes.Clear();
    }

    [LoggerMessage(202, LogLevel.Error, "Fleet {Fleet} is stalled ({Cause}); it keeps its events, and tries again")]
    private static partial void LogStalled(ILogger log, Exception error, string fleet, string cause);

    [LoggerMessage(203, LogLevel.Information, "Fleet {Fleet} is no longer stalled")]
    private static partial void LogResumed(ILogger log, string fleet);
}
