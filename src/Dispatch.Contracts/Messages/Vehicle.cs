using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Messages;

/// <summary>A vehicle with its driver.</summary>
public sealed partial class Vehicle : WireObject, IJsonOnDeserializing, IJsonOnDeserialized
{
    private bool isBeingRead;

    /// <summary>Any text of up to 128 characters.</summary>
    public required string Id { get; init; }

    /// <summary>Its depot.</summary>
    public required Place Start { get; init; }

    /// <summary>Where its route ends. The default is <see cref="Start"/>, unless <see cref="HasOpenRoute"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Place? End
    {
        get;
        init
        {
            field = value;

            // In C# null is the default, but in JSON it is an open route.
            if (value is null && isBeingRead)
                HasOpenRoute = true;
        }
    }

    /// <summary>
    /// Its route ends at its last stop. In JSON, <c>end</c> is then null, so leave <see cref="End"/> out.
    /// </summary>
    [JsonIgnore]
    public bool HasOpenRoute
    {
        get => More.TryGetValue("end", out var end) && end is null or JsonElement { ValueKind: JsonValueKind.Null };
        init
        {
            if (value)
                OwnFields()["end"] = null;
        }
    }

    /// <summary>When it works. None means any time.</summary>
    public TimeWindow? Shift { get; init; }

    /// <summary>What it holds in each dimension. None means no limit.</summary>
    public IReadOnlyList<double>? Capacity { get; init; }

    /// <summary>What it offers to orders that ask for skills.</summary>
    public IReadOnlyList<string>? Skills { get; init; }

    void IJsonOnDeserializing.OnDeserializing() => isBeingRead = true;

    void IJsonOnDeserialized.OnDeserialized() => isBeingRead = false;
}
