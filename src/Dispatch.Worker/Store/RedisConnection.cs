using System.Net;
using Dispatch.Contracts;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Dispatch.Worker;

internal static partial class RedisConnection
{
    public static ConfigurationOptions Parse(string setting)
    {
        try
        {
            if (!setting.Contains("://") && ConfigurationOptions.Parse(setting) is { EndPoints.Count: > 0 } options)
                return options;
        }
        catch (ArgumentException)
        {
            // The library's message may repeat a password.
        }
        throw new InputException(
            "--redis",
            "expected host:port, with any options after commas, such as localhost:6379,password=secret"
        );
    }

    public static async Task<ConnectionMultiplexer> OpenAsync(ConfigurationOptions options)
    {
        options.AbortOnConnectFail = true;
        options.AsyncTimeout = 15_000;
        options.AllowAdmin = true;
        options.ReconnectRetryPolicy = new LinearRetry(500);
        try
        {
            return await ConnectionMultiplexer.ConnectAsync(options);
        }
        catch (RedisConnectionException error)
        {
            var cause =
                error.FailureType == ConnectionFailureType.AuthenticationFailure
                    ? "refused the password"
                    : "could not be reached";
            throw new UnreachableException(
                $"Redis at {string.Join(", ", options.EndPoints.Select(Describe))} {cause}",
                error
            );
        }
    }

    public static async Task WarnUnlessDurableAsync(IConnectionMultiplexer redis, ILogger log)
    {
        try
        {
            foreach (
                var (setting, needed) in ((string, string)[])
                    [("appendonly", "yes"), ("appendfsync", "always"), ("maxmemory-policy", "noeviction")]
            )
            {
                if (await redis.GetServers()[0].ConfigGetAsync(setting) is [{ Value: var value }] && value != needed)
                    LogNotDurable(log, setting, value, needed);
            }
        }
        catch (Exception error) when (error is RedisCommandException || IsOutage(error))
        {
            // Hosted servers often keep their settings to themselves.
        }
    }

    public static string Describe(EndPoint endPoint) =>
        endPoint is DnsEndPoint named ? $"{named.Host}:{named.Port}" : endPoint.ToString() ?? "";

    /// <summary>Faults that waiting may cure.</summary>
    public static bool IsOutage(Exception error) =>
        error is RedisException or RedisTimeoutException
        && !error.Message.StartsWith("WRONGTYPE", StringComparison.Ordinal);

    [LoggerMessage(
        60,
        LogLevel.Warning,
        "Redis has {Setting} {Value}, so it can lose events that were acknowledged; set it to {Needed}"
    )]
    private static partial void LogNotDurable(ILogger log, string setting, string value, string needed);
}
