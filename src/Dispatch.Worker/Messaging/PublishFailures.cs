using Dispatch.Worker.Telemetry;
using Dispatch.Worker.Transport;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Messaging;

/// <summary>Counts every message that the broker does not take, and logs a cause that lasts once a minute.</summary>
internal sealed partial class PublishFailures(WorkerMetrics metrics, TimeProvider clock, ILogger log)
{
    private static readonly TimeSpan BetweenLines = TimeSpan.FromMinutes(1);

    private readonly HashSet<Line> logged = [];
    private long loggedSince = clock.GetTimestamp();

    public void NoteTooLarge(OutgoingMessage message, int bytes, int limit)
    {
        if (CountAndDecideToLog(new Line(PublishFailure.TooLarge, message.Fleet)))
            LogTooLarge(log, message.Fleet, message.Type, bytes, limit);
    }

    /// <summary>One full queue may refuse the messages of every fleet, so they share a line.</summary>
    public void NoteRefused(OutgoingMessage message)
    {
        if (CountAndDecideToLog(new Line(PublishFailure.Refused, Buses.PlanExchange)))
            LogRefused(log, message.Type, message.Fleet);
    }

    /// <summary>For a message that no fleet publishes, such as a reply.</summary>
    public void Note(PublishFailure cause, string explanation)
    {
        if (CountAndDecideToLog(new Line(cause, Subject: null)))
            LogOther(log, explanation);
    }

    private bool CountAndDecideToLog(Line line)
    {
        metrics.CountPublishFailure(line.Cause);
        lock (logged)
        {
            if (clock.GetElapsedTime(loggedSince) > BetweenLines)
            {
                logged.Clear();
                loggedSince = clock.GetTimestamp();
            }
            return logged.Add(line);
        }
    }

    [LoggerMessage(
        31,
        LogLevel.Error,
        "Fleet {Fleet} could not publish a {Type} of {Bytes} bytes, since RabbitMQ's max_message_size is {Limit}"
    )]
    private static partial void LogTooLarge(ILogger log, string fleet, string type, int bytes, int limit);

    [LoggerMessage(
        104,
        LogLevel.Warning,
        "A subscriber's queue is full or down, and misses messages such as a {Type} of fleet {Fleet}; "
            + "the other queues get them"
    )]
    private static partial void LogRefused(ILogger log, string type, string fleet);

    [LoggerMessage(105, LogLevel.Warning, "{Explanation}")]
    private static partial void LogOther(ILogger log, string explanation);

    /// <summary>Failures that are equal in this share a line of the log.</summary>
    private readonly record struct Line(PublishFailure Cause, string? Subject);
}
