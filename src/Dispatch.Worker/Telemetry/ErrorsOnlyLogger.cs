using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Telemetry;

/// <summary>
/// Lets a talkative library log its errors, such as a full disk, and nothing else. One that repeats is logged once.
/// </summary>
internal sealed class ErrorsOnlyLogger(ILogger log) : ILoggerFactory, ILogger
{
    private string? lastText;

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (!IsEnabled(logLevel))
            return;

        var text = exception?.Message ?? formatter(state, null);
        var isRepeat = Interlocked.Exchange(ref lastText, text) == text;
        if (!isRepeat)
            log.Log(logLevel, eventId, state, exception, formatter);
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() { }
}
