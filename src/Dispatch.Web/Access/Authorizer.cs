using Dispatch.Contracts.Reading;
using Dispatch.Web.Configuration;
using Dispatch.Web.Http;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Access;

/// <summary>Decides which requests get in: by their <c>Host</c>, their <c>Origin</c> and their key.</summary>
internal sealed class Authorizer
{
    private const string BearerPrefix = "Bearer ";

    private readonly ApiKeys keys;
    private readonly OriginPolicy origins;
    private readonly bool listensOnlyLocally;

    /// <summary>Throws if the options would let other machines in without a key, unless that is asked for.</summary>
    public Authorizer(WebOptions options)
    {
        keys = options.Keys;
        origins = new OriginPolicy(options.Origins);

        var exposed = Loopback.FirstExposed(options.Urls);
        listensOnlyLocally = exposed is null;
        if (exposed is not null && keys.IsEmpty && !options.RunOpen)
        {
            throw new InputException(
                "--urls",
                $"other machines could reach {Names.Quote(exposed)}; give API keys with --api-keys or "
                    + "--api-keys-file, or pass --run-open to let anyone in"
            );
        }
    }

    /// <summary>What the key of an admitted request may do.</summary>
    public static Grant GrantOf(HttpContext http) =>
        http.Features.Get<Grant>() ?? throw new InvalidOperationException("An open route has no key to ask about.");

    public static void RequireFleet(Grant grant, string fleet)
    {
        if (!grant.Covers(fleet))
            throw HttpProblem.Forbidden($"This key is not for fleet {Names.Quote(fleet)}.");
    }

    /// <summary>Runs after routing, since a route's marks say what it asks of a key.</summary>
    public Task AdmitAsync(HttpContext http, RequestDelegate next)
    {
        CheckHost(http.Request.Host);
        var isPreflight = origins.Apply(http);
        if (isPreflight)
            return Task.CompletedTask;

        // Null if no route matches. Such a request still needs a key to learn that.
        var marks = http.GetEndpoint()?.Metadata.OfType<RouteAccess>().ToList();
        if (marks?.Contains(RouteAccess.Open) == true)
            return next(http);

        var isFromApp = marks?.Contains(RouteAccess.FromTrackingApp) == true;
        if (isFromApp)
            RefuseForeignGet(http.Request);

        var grant = Authenticate(http, isFromApp);
        if (marks is not null)
            Authorize(http.Request, grant, marks);
        http.Features.Set(grant);
        return next(http);
    }

    private static void Authorize(HttpRequest request, Grant grant, List<RouteAccess> marks)
    {
        var mayWrite = !HttpMethods.IsGet(request.Method) || marks.Contains(RouteAccess.FromTrackingApp);
        var writes = mayWrite && !marks.Contains(RouteAccess.ChangesNothing);
        if (writes && grant.IsReadOnly)
            throw HttpProblem.Forbidden("This key is read-only.");

        if (request.RouteValues["fleet"] is string fleet)
            RequireFleet(grant, fleet);
        else if (grant.IsTiedToFleets && !marks.Contains(RouteAccess.AnyFleet))
            throw HttpProblem.Forbidden("This key is tied to fleets, and this route is not about one of them.");
    }

    /// <summary>
    /// A browser sends no <c>Origin</c> for an image or a link, but does say that it is on another site.
    /// </summary>
    private static void RefuseForeignGet(HttpRequest request)
    {
        var isForeign = request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
        if (isForeign && request.Headers.Origin.Count == 0)
            throw HttpProblem.Forbidden("A page of another site may not send fixes.");
    }

    private static string KeyOf(HttpRequest request, bool mayBeInQuery)
    {
        if (mayBeInQuery && request.Query["key"] is [{ } inQuery, ..])
            return inQuery;

        var authorization = request.Headers.Authorization.ToString();
        return authorization.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase)
            ? authorization[BearerPrefix.Length..].Trim()
            : request.Headers["X-Api-Key"].ToString();
    }

    /// <summary>
    /// Guards against DNS rebinding: a web page whose name was pointed at 127.0.0.1 would otherwise count as this
    /// worker's own.
    /// </summary>
    private void CheckHost(HostString host)
    {
        if (!listensOnlyLocally || !host.HasValue)
            return;
        if (Loopback.IsHost(host.Host) || origins.NamesHost(host.Host))
            return;

        throw HttpProblem.Forbidden(
            $"The host {Names.Quote(host.Host)} is not this worker's. Behind a proxy, name its address in --origins."
        );
    }

    private Grant Authenticate(HttpContext http, bool mayBeInQuery)
    {
        if (keys.IsEmpty)
            return Grant.Everything;
        if (keys.Find(KeyOf(http.Request, mayBeInQuery)) is { } grant)
            return grant;

        http.Response.Headers.WWWAuthenticate = "Bearer";
        var form = mayBeInQuery ? "?key=KEY" : "Authorization: Bearer KEY";
        throw new HttpProblem(StatusCodes.Status401Unauthorized, $"Send a valid API key as: {form}");
    }
}
