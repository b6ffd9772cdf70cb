using System.Collections.Frozen;
using System.Security.Cryptography;
using Dispatch.Solving;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Dispatch.Web;

/// <summary>Serves the page's files, which are embedded in this assembly. They hold no fleet's data, and so need no key.</summary>
internal static class PageRoutes
{
    private const string Folder = "page/";

    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    private static readonly Lazy<FrozenDictionary<string, PageFile>> Files = new(() =>
        typeof(PageRoutes)
            .Assembly.GetManifestResourceNames()
            .Where(name =>
                name.StartsWith(Folder, StringComparison.Ordinal) && ContentTypes.ContainsKey(Path.GetExtension(name))
            )
            .ToFrozenDictionary(name => name[Folder.Length..], Load)
    );

    public static void Map(WebApplication app, WebOptions options)
    {
        var tiles = options.Tiles is { } template ? TileServer.Parse(template) : null;
        var settings = new PageSettings(
            !options.Keys.IsEmpty,
            tiles?.Template,
            tiles is null ? null : options.TilesCredit,
            [.. Solver.Problems]
        );
        // Trusted Types with no policy makes the browser refuse every way of turning text into markup.
        var policy =
            $"default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' blob:{(tiles is null ? "" : $" {tiles.Origin}")}; "
            + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

        app.MapGet("/", http => Serve(http, "index.html")).Allow(RouteAccess.Open);
        app.MapGet($"/{Folder}settings", http => http.AnswerAsync(settings)).Allow(RouteAccess.Open);
        app.MapGet($"/{Folder}{{**file}}", http => Serve(http, http.Request.RouteValues["file"] as string ?? ""))
            .Allow(RouteAccess.Open);

        Task Serve(HttpContext http, string name)
        {
            var file = Files.Value.GetValueOrDefault(name) ?? throw new HttpProblem(404, "The page has no such file.");
            http.Response.Headers.ContentSecurityPolicy = policy;
            http.Response.Headers.CacheControl = "no-cache";
            // Tile servers ask to be told the site, and have no business with the fleet's name.
            http.Response.Headers["Referrer-Policy"] = "strict-origin";
            return Results.Bytes(file.Content, file.ContentType, entityTag: file.Tag).ExecuteAsync(http);
        }
    }

    private static PageFile Load(string name)
    {
        using var stream = typeof(PageRoutes).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return new PageFile(
            content,
            ContentTypes[Path.GetExtension(name)],
            new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(content), 0, 8)}\"")
        );
    }

    private sealed record PageFile(byte[] Content, string ContentType, EntityTagHeaderValue Tag);

    private sealed record PageSettings(bool NeedsKey, string? Tiles, string? TilesCredit, string[] Problems);
}
