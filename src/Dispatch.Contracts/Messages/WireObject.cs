using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Messages;

/// <summary>
/// One of Dispatch's JSON objects. The common fields are properties, and all others are in <see cref="More"/>.
/// Any System.Text.Json serializer with camel-case names writes and reads it, as those of MassTransit and System.Net.Http.Json do.
/// </summary>
public abstract class WireObject
{
    private protected WireObject() { }

    /// <summary>The fields that have no property, by their JSON names. A value that was read is a <see cref="JsonElement"/>.</summary>
    [JsonExtensionData]
    public MoreFields More { get; init; } = [];

    /// <summary>Reads an object from its JSON. Only Dispatch itself checks the values.</summary>
    /// <exception cref="JsonException">The text is not such an object.</exception>
    public static T Parse<T>(string json)
        where T : WireObject => Contracts.Json.Read<T>(System.Text.Encoding.UTF8.GetBytes(json));

    /// <summary>The object as one line of JSON.</summary>
    public override string ToString() => Contracts.Json.ToText(this);
}

/// <summary>Fields by their JSON names. It is a class of its own because MassTransit writes a plain dictionary as a nested object.</summary>
public sealed class MoreFields : Dictionary<string, object?>;
