using Dispatch.Solving;
using Dispatch.Web.Access;
using Dispatch.Web.Configuration;
using Dispatch.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Map;

/// <summary>Serves the page's files and settings. They hold no fleet's data, and so need no key.</summary>
internal sealed class PageRoutes
{
    private readonly PageSettings settings;
    private readonly string securityPolicy;

    public PageRoutes(WebOptions options)
    {
        var tiles = options.Tiles is { } template ? TileServer.Parse(template) : null;
        var credit = tiles is null ? null : options.TilesCredit;
        settings = new PageSettings(NeedsKey: !options.Keys.IsEmpty, tiles?.Template, credit, [.. Solver.ProblemNames]);
        securityPolicy = ContentSecurityPolicy(tiles);
    }

    public void Map(WebApplication app)
    {
        app.MapGet("/", http => ServeAsync(http, "index.html")).Allow(RouteAccess.Open);
        app.MapGet("/page/settings", http => http.AnswerAsync(settings)).Allow(RouteAccess.Open);
        app.MapGet("/page/{**file}", http => ServeAsync(http, http.Request.RouteValues["file"] as string ?? ""))
            .Allow(RouteAccess.Open);
    }

    private static string ContentSecurityPolicy(TileServer? tiles) =>
        string.Join(
            "; ",
            "default-src 'none'",
            "script-src 'self'",
            "style-src 'self'",
            "connect-src 'self'",
            tiles is null ? "img-src 'self' blob:" : $"img-src 'self' blob: {tiles.Origin}",
            "base-uri 'none'",
            "form-action 'none'",
            "frame-ancestors 'none'",
            // Trusted Types with no policy makes the browser refuse every way of turning text into markup.
            "require-trusted-types-for 'script'",
            "trusted-types 'none'"
        );

    private Task ServeAsync(HttpContext http, string path)
    {
        var file = PageFile.Find(path) ?? throw HttpProblem.NotFound("The page has no such file.");
        http.Response.Headers.ContentSecurityPolicy = securityPolicy;
        http.Response.Headers.CacheControl = "no-cache";

        // Tile servers ask to be told the site, and have no business with the fleet's name.
        http.Response.Headers["Referrer-Policy"] = "strict-origin";
        return Results.Bytes(file.Content, file.ContentType, entityTag: file.Tag).ExecuteAsync(http);
    }

    private sealed record PageSettings(bool NeedsKey, string? Tiles, string? TilesCredit, string[] Problems);
}
