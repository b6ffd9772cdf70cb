using System.Text.Json;

namespace Dispatch.Contracts;

/// <summary>The fields of one JSON object. It remembers which were asked for, and so knows which are unknown.</summary>
internal sealed class JsonFields(JsonValue owner)
{
    private readonly List<string> known = [];
    private bool acceptsAny;

    public JsonValue Owner => owner;

    /// <summary>The field, unless it is absent or null.</summary>
    public JsonValue? this[string name] =>
        Find(name) is { ValueKind: not JsonValueKind.Null } value ? owner.Field(name, value) : null;

    public bool IsNull(string name) => Find(name)?.ValueKind == JsonValueKind.Null;

    public JsonValue Required(string name)
    {
        if (this[name] is { } value)
            return value;
        Fail(name, "is required");
        return owner.Silenced();
    }

    public void Fail(string name, string message) => owner.Field(name).Fail(message);

    /// <summary>For an object whose kind is unknown, where naming every field would bury the real error.</summary>
    public void AcceptAny() => acceptsAny = true;

    public void ReportUnknown()
    {
        if (acceptsAny || owner.Element.ValueKind != JsonValueKind.Object)
            return;
        Span<bool> seen = stackalloc bool[known.Count];
        foreach (var property in owner.Element.EnumerateObject())
        {
            var index = known.IndexOf(property.Name);
            if (index < 0)
                Fail(Names.Quote(property.Name)[1..^1], Names.Unknown("field", property.Name, known.Distinct()));
            else if (seen[index])
                Fail(property.Name, "is given twice");
            else
                seen[index] = true;
        }
    }

    private JsonElement? Find(string name)
    {
        known.Add(name);
        return owner.Element.ValueKind == JsonValueKind.Object && owner.Element.TryGetProperty(name, out var value)
            ? value
            : null;
    }
}
