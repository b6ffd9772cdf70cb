using System.Net;
using Dispatch.Contracts.Reading;
using Dispatch.Web.Configuration;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Access;

/// <summary>Tells the addresses that only this machine can reach from those that others can.</summary>
internal static class Loopback
{
    public static bool IsHost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>The first of the addresses to listen on that another machine could reach. Null if none.</summary>
    public static string? FirstExposed(string urls) =>
        urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .FirstOrDefault(IsExposed);

    /// <summary>Kestrel takes any name but localhost to mean every address.</summary>
    private static bool IsExposed(string url)
    {
        try
        {
            var address = BindingAddress.Parse(url);
            return !address.IsUnixPipe && !IsHost(address.Host);
        }
        catch (FormatException)
        {
            throw new InputException(
                "--urls",
                $"cannot listen on {Names.Quote(url)}: expected an address such as {WebOptions.DefaultUrls}"
            );
        }
    }
}
