using Serilog.Events;

namespace Dispatch.Worker;

/// <summary>A null <see cref="RabbitMq"/> or <see cref="Redis"/> means the embedded one.</summary>
internal sealed record WorkerOptions
{
    public const string DefaultData = "dispatch-data";

    public string? RabbitMq { get; init; }
    public string? Redis { get; init; }
    public string Data { get; init; } = DefaultData;
    public int Threads { get; init; } = Environment.ProcessorCount;
    public double HistoryDays { get; init; } = 7;
    public LogEventLevel LogLevel { get; init; } = LogEventLevel.Information;
    public LogFormat LogFormat { get; init; }
    public int Partitions { get; init; } = 1;
    public bool Repartition { get; init; }
    public TimeSpan IdleLife { get; init; } = TimeSpan.FromMinutes(15);
    public Limits Limits { get; init; } = new();
    public SolveLimits Solves { get; init; } = new();

    /// <summary>The road server's address.</summary>
    public string? Osrm { get; init; }
}

/// <summary>A server did not answer. The message names its address and never its password.</summary>
internal sealed class UnreachableException(string message, Exception? cause = null) : Exception(message, cause);
