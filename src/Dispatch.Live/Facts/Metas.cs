using System.Text.Json;

namespace Dispatch.Live.Facts;

/// <summary>Joins users' own JSON objects.</summary>
internal static class Metas
{
    /// <summary>The fields of both. Where both have one, it is that of <paramref name="newer"/>.</summary>
    public static JsonElement? Overlay(JsonElement? older, JsonElement? newer)
    {
        if (older is null || newer is null)
            return newer ?? older;

        OrderedDictionary<string, JsonElement> fields = [];
        foreach (var field in older.Value.EnumerateObject().Concat(newer.Value.EnumerateObject()))
            fields[field.Name] = field.Value;
        return JsonSerializer.SerializeToElement(fields);
    }
}
