using Dispatch.Contracts.Reading;
using Dispatch.Web.Http;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Access;

/// <summary>Which other sites' pages may call the worker (CORS), and which proxies may stand in front of it.</summary>
internal sealed class OriginPolicy
{
    private readonly Uri[] allowed;

    /// <param name="origins">The value of <c>--origins</c>.</param>
    public OriginPolicy(string? origins)
    {
        var entries = (origins ?? "").Split(
            [',', ';'],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        allowed = [.. entries.Select(Parse)];
    }

    public bool NamesHost(string host) =>
        allowed.Any(origin => origin.Host.Equals(host, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Throws for a page of a foreign origin, and sets the CORS headers for one that is allowed.
    /// Returns true if the request was a browser's preflight, which needs no other answer.
    /// </summary>
    public bool Apply(HttpContext http)
    {
        if (http.Request.Headers.Origin.Count == 0)
            return false;

        var text = http.Request.Headers.Origin.ToString();
        var origin = AsOrigin(text);
        if (origin is not null && IsOwn(origin, http.Request.Host))
            return false;
        if (origin is null || !allowed.Contains(origin))
        {
            throw HttpProblem.Forbidden(
                $"Pages from {Names.Quote(text)} may not call this worker. Name the origin in --origins to allow it."
            );
        }

        var headers = http.Response.Headers;
        headers.AccessControlAllowOrigin = text;
        headers.Vary = "Origin";
        if (!HttpMethods.IsOptions(http.Request.Method))
            return false;

        headers.AccessControlAllowMethods = "GET, POST, DELETE";
        headers.AccessControlAllowHeaders = "Authorization, Content-Type, X-Api-Key, traceparent";
        http.Response.StatusCode = StatusCodes.Status204NoContent;
        return true;
    }

    /// <summary>The scheme is left out, as a proxy may have ended TLS.</summary>
    private static bool IsOwn(Uri origin, HostString host) => origin == AsOrigin($"{origin.Scheme}://{host}");

    private static Uri Parse(string text) =>
        AsOrigin(text)
        ?? throw new InputException(
            "--origins",
            $"expected an origin such as https://dispatch.example.com, found {Names.Quote(text)}"
        );

    private static Uri? AsOrigin(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri))
            return null;
        return uri is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" } ? uri : null;
    }
}
