using System.Net;
using Dispatch.Contracts;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web;

/// <summary>Decides which requests get in: by their <c>Host</c>, their <c>Origin</c> and their key.</summary>
internal sealed class Doorkeeper
{
    private const string Bearer = "Bearer ";
    private readonly ApiKeys keys;
    private readonly Uri[] origins;
    private readonly bool isLocal;

    public Doorkeeper(WebOptions options)
    {
        keys = options.Keys;
        origins =
        [
            .. (options.Origins ?? "")
                .Split([',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(origin =>
                    AsOrigin(origin)
                    ?? throw new InputException(
                        "--origins",
                        $"expected an origin such as https://dispatch.example.com, found {Names.Quote(origin)}"
                    )
                ),
        ];
        var exposed = options
            .Urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .FirstOrDefault(url => !ListensLocally(url));
        isLocal = exposed is null;
        if (exposed is not null && keys.IsEmpty && !options.RunOpen)
            throw new InputException(
                "--urls",
                $"other machines could reach {Names.Quote(exposed)}; give API keys with --api-keys or --api-keys-file, or pass --run-open to let anyone in"
            );
    }

    public static Grant GrantOf(HttpContext http) =>
        http.Features.Get<Grant>() ?? throw new InvalidOperationException("An open route has no key to ask about.");

    /// <summary>Runs after routing, since a route's marks say what it asks of a key.</summary>
    public Task AdmitAsync(HttpContext http, RequestDelegate next)
    {
        var request = http.Request;
        // A web page whose name was pointed at 127.0.0.1 would otherwise count as this worker's own.
        if (
            isLocal
            && request.Host.HasValue
            && !IsLoopback(request.Host.Host)
            && !origins.Any(origin => origin.Host.Equals(request.Host.Host, StringComparison.OrdinalIgnoreCase))
        )
            throw new HttpProblem(
                403,
                $"The host {Names.Quote(request.Host.Host)} is not this worker's. Behind a proxy, name its address in --origins."
            );
        if (request.Headers.Origin.Count > 0 && AdmitOrigin(http, request.Headers.Origin.ToString()))
            return Task.CompletedTask;

        var marks = http.GetEndpoint()?.Metadata.OfType<RouteAccess>().ToList();
        if (marks?.Contains(RouteAccess.Open) == true)
            return next(http);
        var grant = keys.IsEmpty ? Grant.Everything : keys.Find(KeyOf(request));
        if (grant is null)
        {
            http.Response.Headers.WWWAuthenticate = "Bearer";
            throw new HttpProblem(401, "Send a valid API key as: Authorization: Bearer KEY");
        }
        if (marks is not null)
            Authorize(request, grant, marks);
        http.Features.Set(grant);
        return next(http);
    }

    private static void Authorize(HttpRequest request, Grant grant, List<RouteAccess> marks)
    {
        if (grant.IsReadOnly && !HttpMethods.IsGet(request.Method) && !marks.Contains(RouteAccess.ChangesNothing))
            throw new HttpProblem(403, "This key is read-only.");
        if (request.RouteValues["fleet"] is string fleet)
            grant.Require(fleet);
        else if (grant.Fleets.Count > 0 && !marks.Contains(RouteAccess.AnyFleet))
            throw new HttpProblem(403, "This key is tied to fleets, and this route is not about one of them.");
    }

    private static string KeyOf(HttpRequest request) =>
        request.Headers.Authorization.ToString() is var value
        && value.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? value[Bearer.Length..].Trim()
            : request.Headers["X-Api-Key"].ToString();

    private static Uri? AsOrigin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri)
        && uri is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            ? uri
            : null;

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Kestrel takes any other name to mean every address.</summary>
    private static bool ListensLocally(string url)
    {
        try
        {
            return BindingAddress.Parse(url) is var address && (address.IsUnixPipe || IsLoopback(address.Host));
        }
        catch (FormatException)
        {
            throw new InputException(
                "--urls",
                $"cannot listen on {Names.Quote(url)}: expected an address such as {WebOptions.DefaultUrls}"
            );
        }
    }

    /// <summary>Throws for a foreign origin. True if the request was a browser's preflight, which is then answered.</summary>
    private bool AdmitOrigin(HttpContext http, string text)
    {
        var origin = AsOrigin(text);
        // The scheme is left out, as a proxy may have ended TLS.
        if (origin is not null && origin == AsOrigin($"{origin.Scheme}://{http.Request.Host}"))
            return false;
        if (origin is null || !origins.Contains(origin))
            throw new HttpProblem(
                403,
                $"Pages from {Names.Quote(text)} may not call this worker. Name the origin in --origins to allow it."
            );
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
}
