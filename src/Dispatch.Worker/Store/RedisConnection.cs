using System.Net;
using Dispatch.Contracts;
using StackExchange.Redis;

namespace Dispatch.Worker;

internal static class RedisConnection
{
    public static ConfigurationOptions Parse(string setting)
    {
        try
        {
            if (!setting.Contains("://") && ConfigurationOptions.Parse(setting) is { EndPoints.Count: > 0 } options) return options;
        }
        catch (ArgumentException)
        {
            // The library's message may repeat a password.
        }
        throw new InputException("--redis", "expected host:port, with any options after commas, such as localhost:6379,password=secret");
    }

    public static async Task<ConnectionMultiplexer> OpenAsync(ConfigurationOptions options)
    {
        (options.AbortOnConnectFail, options.AsyncTimeout) = (true, 15_000);
        try
        {
            return await ConnectionMultiplexer.ConnectAsync(options);
        }
        catch (RedisConnectionException error)
        {
            var cause = error.FailureType == ConnectionFailureType.AuthenticationFailure ? "refused the password" : "could not be reached";
            throw new UnreachableException($"Redis at {string.Join(", ", options.EndPoints.Select(Describe))} {cause}", error);
        }
    }

    public static string Describe(EndPoint endPoint) => endPoint is DnsEndPoint named ? $"{named.Host}:{named.Port}" : endPoint.ToString() ?? "";

    /// <summary>Faults that waiting may cure.</summary>
    public static bool IsOutage(Exception error) => error is RedisException or RedisTimeoutException;
}
