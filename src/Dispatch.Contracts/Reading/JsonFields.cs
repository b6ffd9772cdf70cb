using System.Text.Json;

namespace Dispatch.Contracts.Reading;

/// <summary>The fields of one JSON object. It remembers which were asked for, and so knows which are unknown.</summary>
internal sealed class JsonFields(JsonValue owner)
{
    /// <summary>Enough for most objects, so that the list seldom has to grow.</summary>
    private const int UsualFieldCount = 8;

    private readonly List<string> known = new(UsualFieldCount);
    private bool acceptsAny;
    private string? taken;

    /// <summary>The object itself, for errors that belong to no one field.</summary>
    public JsonValue Owner => owner;

    /// <summary>The field, unless it is absent or null.</summary>
    public JsonValue? this[string name] =>
        Find(name) is { ValueKind: not JsonValueKind.Null } value ? owner.Field(name, value) : null;

    public bool IsNull(string name) => Find(name)?.ValueKind == JsonValueKind.Null;

    public JsonValue Required(string name)
    {
        if (name == taken)
            return owner.Silenced();
        if (this[name] is { } value)
            return value;

        Fail(name, "is required");
        return owner.Silenced();
    }

    /// <summary>
    /// Takes over a field that a record requires, where it is optional. The record's reader then gets a stand-in, which
    /// the caller replaces. Only one field of an object can be taken.
    /// </summary>
    public JsonValue? Take(string name)
    {
        taken = name;
        return this[name];
    }

    public void Fail(string name, string message) => owner.Field(name).Fail(message);

    public void RefuseBoth(string first, string second)
    {
        var hasFirst = this[first] is not null;
        var hasSecond = this[second] is not null;
        if (hasFirst && hasSecond)
            Fail(second, $"give {first} or {second}, not both");
    }

    /// <summary>Reports a tag, such as an event's type, that names none of the known kinds of object.</summary>
    public void RefuseTag(JsonValue tag, string noun, IEnumerable<string> knownTags)
    {
        if (tag.IsText)
            tag.Fail(Names.Unknown(noun, tag.Text(), knownTags));
        AcceptAny();
    }

    /// <summary>For an object whose kind is unknown, where naming every field would bury the real error.</summary>
    public void AcceptAny() => acceptsAny = true;

    public void ReportUnknown()
    {
        if (acceptsAny || !owner.IsObject)
            return;

        Span<bool> seen = stackalloc bool[known.Count];
        foreach (var property in owner.Element.EnumerateObject())
        {
            var index = known.IndexOf(property.Name);
            if (index < 0)
                Fail(Names.Echo(property.Name), Names.Unknown("field", property.Name, known.Distinct()));
            else if (seen[index])
                Fail(property.Name, "is given twice");
            else
                seen[index] = true;
        }
    }

    private JsonElement? Find(string name)
    {
        known.Add(name);
        return owner.IsObject && owner.Element.TryGetProperty(name, out var value) ? value : null;
    }
}
