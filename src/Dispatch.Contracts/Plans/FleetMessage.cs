using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;

namespace Dispatch.Contracts.Plans;

/// <summary>What a fleet publishes.</summary>
/// <param name="Fleet">The fleet's name.</param>
[Public("PublishedFleetMessage")]
internal abstract record FleetMessage([property: JsonPropertyOrder(-1)] string Fleet)
{
    private static readonly ConcurrentDictionary<Type, PublishedAttribute> Kinds = [];

    /// <summary>The kind of message, such as <c>plan.updated</c>.</summary>
    [JsonPropertyOrder(-2)]
    public string Type => KindOf(GetType()).Type;

    /// <summary>The end of its routing key.</summary>
    [JsonIgnore]
    public string Topic => KindOf(GetType()).Topic;

    public static PublishedAttribute KindOf(Type message) =>
        Kinds.GetOrAdd(message, type => type.GetCustomAttribute<PublishedAttribute>()!);
}
