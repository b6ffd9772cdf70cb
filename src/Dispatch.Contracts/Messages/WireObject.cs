using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Messages;

/// <summary>
/// One of Dispatch's JSON objects, with a property for each field. Any System.Text.Json serializer with camel-case
/// names writes and reads it, as those of MassTransit and System.Net.Http.Json do.
/// </summary>
/// <remarks>
/// Most properties are views of <see cref="More"/>, so a field that gains a property in a later release is still found
/// there. Such a property takes a copy of the value that it is given.
/// </remarks>
public abstract class WireObject
{
    private MoreFields more = [];

    /// <summary>The caller gave this object its <see cref="More"/>, and may have given it to others too.</summary>
    private bool isMoreShared;

    /// <summary>What each view has read, with the entry of <see cref="More"/> that it was read from.</summary>
    private ConcurrentDictionary<string, (object Entry, object? Value)>? views;

    private protected WireObject() { }

    /// <summary>
    /// Fields by their JSON names: those that this release does not know, and those whose properties are views.
    /// A value that was read is a <see cref="JsonElement"/>.
    /// </summary>
    [JsonExtensionData]
    public MoreFields More
    {
        get => more;
        init
        {
            isMoreShared = more.Count == 0;
            if (isMoreShared)
            {
                more = value;
                return;
            }

            // Properties that were set first must not be lost.
            foreach (var (name, entry) in value)
                more[name] = entry;
        }
    }

    /// <summary>Reads an object from its JSON. Only Dispatch itself checks the values.</summary>
    /// <exception cref="JsonException">The text is not such an object.</exception>
    public static T Parse<T>(string json)
        where T : WireObject => PublicJson.Parse<T>(json);

    /// <summary>The object as one line of JSON.</summary>
    public override string ToString() => Contracts.Json.ToText(this);

    private protected T? GetField<T>(string name)
    {
        if (more.GetValueOrDefault(name) is not { } entry || entry is JsonElement { ValueKind: JsonValueKind.Null })
            return default;

        // Any other entry is the caller's own object, which may change.
        if (entry is not JsonElement)
            return PublicJson.Convert<T>(entry);

        views ??= [];
        if (views.TryGetValue(name, out var view) && ReferenceEquals(view.Entry, entry))
            return (T?)view.Value;

        var value = PublicJson.Convert<T>(entry);
        views[name] = (entry, value);
        return value;
    }

    /// <summary>Stores the value as JSON, so that the settings of the caller's serializer cannot change it.</summary>
    private protected void SetField(string name, object? value)
    {
        if (value is not null)
            OwnFields()[name] = PublicJson.ToElement(value);
        else if (more.ContainsKey(name))
            OwnFields().Remove(name);
    }

    /// <summary><see cref="More"/>, in a form that is safe to change.</summary>
    private protected MoreFields OwnFields()
    {
        if (!isMoreShared)
            return more;

        var shared = more;
        more = [];
        isMoreShared = false;
        foreach (var (name, entry) in shared)
            more[name] = entry;
        return more;
    }
}

/// <summary>
/// Fields by their JSON names. It is a class of its own because MassTransit writes a plain dictionary as a nested
/// object.
/// </summary>
public sealed class MoreFields : Dictionary<string, object?>;
