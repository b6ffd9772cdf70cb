using System.Collections.Frozen;
using System.Security.Cryptography;
using Microsoft.Net.Http.Headers;

namespace Dispatch.Web.Map;

/// <summary>One of the page's files, which are embedded in this assembly.</summary>
internal sealed record PageFile(byte[] Content, string ContentType, EntityTagHeaderValue Tag)
{
    private const string ResourcePrefix = "page/";

    /// <summary>How many bytes of the content's hash make its entity tag.</summary>
    private const int TagBytes = 8;

    /// <summary>A file of any other kind is not served.</summary>
    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    private static readonly Lazy<FrozenDictionary<string, PageFile>> All = new(LoadAll);

    /// <summary>By its path in the page's folder. Null if there is none.</summary>
    public static PageFile? Find(string path) => All.Value.GetValueOrDefault(path);

    private static FrozenDictionary<string, PageFile> LoadAll()
    {
        var resources = typeof(PageFile).Assembly.GetManifestResourceNames();
        return resources.Where(IsServed).ToFrozenDictionary(resource => resource[ResourcePrefix.Length..], Load);
    }

    private static bool IsServed(string resource) =>
        resource.StartsWith(ResourcePrefix, StringComparison.Ordinal)
        && ContentTypes.ContainsKey(Path.GetExtension(resource));

    private static PageFile Load(string resource)
    {
        using var stream = typeof(PageFile).Assembly.GetManifestResourceStream(resource)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);

        var hash = Convert.ToHexString(SHA256.HashData(content), 0, TagBytes);
        return new PageFile(
            content,
            ContentTypes[Path.GetExtension(resource)],
            new EntityTagHeaderValue($"\"{hash}\"")
        );
    }
}
