using System.Text.Json;

namespace Dispatch.Formats.TextFiles;

/// <summary>Looks for the fields by which a JSON format is recognised, without reading them.</summary>
internal static class JsonElementExtensions
{
    public static bool Has(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out _);

    public static bool HasAny(this JsonElement element, params string[] names) => names.Any(name => element.Has(name));
}
