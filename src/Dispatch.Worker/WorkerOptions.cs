using Serilog.Events;

namespace Dispatch.Worker;

/// <summary>A null <see cref="RabbitMq"/> or <see cref="Redis"/> means the embedded one.</summary>
internal sealed record WorkerOptions
{
    public const string DefaultUrls = "http://127.0.0.1:5080";
    public const string DefaultData = "dispatch-data";

    public string? RabbitMq { get; init; }
    public string? Redis { get; init; }
    public string Data { get; init; } = DefaultData;
    public string Urls { get; init; } = DefaultUrls;
    public int Threads { get; init; } = Environment.ProcessorCount;
    public double HistoryDays { get; init; } = 7;
    public LogEventLevel LogLevel { get; init; } = LogEventLevel.Information;
    public LogFormat LogFormat { get; init; }
    public int Partitions { get; init; } = 1;
    public bool Repartition { get; init; }
    public TimeSpan IdleLife { get; init; } = TimeSpan.FromMinutes(15);
    public Limits Limits { get; init; } = new();
    public SolveLimits Solves { get; init; } = new();
    public ApiKeys Keys { get; init; } = new();
    public bool RunOpen { get; init; }
    public string? Origins { get; init; }

    /// <summary>The address of the map's background tiles, with {z}, {x} and {y}.</summary>
    public string? Tiles { get; init; }
    public string? TilesCredit { get; init; }

    /// <summary>The road server's address.</summary>
    public string? Osrm { get; init; }
}

/// <summary>A server did not answer. The message names its address and never its password.</summary>
internal sealed class UnreachableException(string message, Exception? cause = null) : Exception(message, cause);
