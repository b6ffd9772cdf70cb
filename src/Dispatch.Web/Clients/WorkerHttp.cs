using System.Net;
using System.Net.Http.Headers;
using Dispatch.Contracts.Reading;
using Dispatch.Web.Configuration;
using Dispatch.Worker.Failures;

namespace Dispatch.Web.Clients;

/// <summary>What the HTTP clients of a worker share.</summary>
internal static class WorkerHttp
{
    /// <summary>Holds the API key. It is no flag, since other users of a machine can read those.</summary>
    public const string KeyVariable = "DISPATCH_API_KEY";

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(15);

    /// <summary>An http or https address is a worker's. Null for any other, such as a broker's.</summary>
    public static Uri? AsAddress(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https" ? uri : null;

    /// <summary>The client sends the key in <see cref="KeyVariable"/>, if there is one.</summary>
    public static HttpClient CreateClient(Uri address)
    {
        var key = Environment.GetEnvironmentVariable(KeyVariable)?.Trim() ?? "";
        if (!ApiKeys.IsVisibleAscii(key))
            throw new InputException(KeyVariable, "expected one key, of ASCII characters and with no spaces");

        var handler = new SocketsHttpHandler { ConnectTimeout = ConnectTimeout, UseProxy = !address.IsLoopback };
        var client = new HttpClient(handler) { BaseAddress = address };
        if (key.Length > 0)
            client.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", key);
        return client;
    }

    /// <summary>Whether the request itself is at fault, so that sending it again would not help.</summary>
    public static bool IsBadInput(HttpStatusCode status) =>
        status is HttpStatusCode.BadRequest or HttpStatusCode.Forbidden or HttpStatusCode.RequestEntityTooLarge;

    /// <summary>How an error names the worker.</summary>
    public static string Describe(Uri address) => $"the worker at {address.Authority}";

    public static UnreachableException Unreachable(Uri address, Exception cause) =>
        new($"{Describe(address)} could not be reached: {cause.GetBaseException().Message}", cause);
}
