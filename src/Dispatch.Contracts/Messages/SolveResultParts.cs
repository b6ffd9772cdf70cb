using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace Dispatch.Messages;

/// <summary>One route of a static solution.</summary>
public sealed class SolveResultRoute : WireObject
{
    /// <summary>The vehicle's number.</summary>
    [JsonIgnore, JsonPropertyName("More.vehicle")]
    public int Vehicle => GetField<int>("vehicle");

    /// <summary>Its stops in order. A file's numbers are read as text.</summary>
    [JsonIgnore, JsonPropertyName("More.stops")]
    public IReadOnlyList<string> Stops => GetField<IReadOnlyList<string>>("stops") ?? [];

    /// <summary>When it sets out, in seconds.</summary>
    [JsonIgnore, JsonPropertyName("More.departure")]
    public double Departure => GetField<double>("departure");

    /// <summary>What it costs.</summary>
    [JsonIgnore, JsonPropertyName("More.cost")]
    public double Cost => GetField<double>("cost");

    /// <summary>Which of the vehicle's shifts this is, from 0.</summary>
    [JsonIgnore, JsonPropertyName("More.shift")]
    public int Shift => GetField<int>("shift");
}

/// <summary>A job's time on a machine.</summary>
public sealed class SolveResultBooking : WireObject
{
    /// <summary>The job's name.</summary>
    [JsonIgnore, JsonPropertyName("More.job")]
    public string Job => GetField<string>("job") ?? "";

    /// <summary>The machine's name, unless there is only one.</summary>
    [JsonIgnore, JsonPropertyName("More.machine")]
    public string? Machine => GetField<string?>("machine");

    /// <summary>When work starts.</summary>
    [JsonIgnore, JsonPropertyName("More.start")]
    public double Start => GetField<double>("start");

    /// <summary>When work ends.</summary>
    [JsonIgnore, JsonPropertyName("More.end")]
    public double End => GetField<double>("end");

    /// <summary>The operation's name, if it has one.</summary>
    [JsonIgnore, JsonPropertyName("More.operation")]
    public string? Operation => GetField<string?>("operation");

    /// <summary>The length of the setup that ends at <see cref="Start"/>.</summary>
    [JsonIgnore, JsonPropertyName("More.setup")]
    public double? Setup => GetField<double?>("setup");

    /// <summary>How long after it is due the job ends.</summary>
    [JsonIgnore, JsonPropertyName("More.tardiness")]
    public double? Tardiness => GetField<double?>("tardiness");
}

/// <summary>Where one object of an assignment goes.</summary>
public sealed class SolveResultPlacement : WireObject
{
    /// <summary>The object's name.</summary>
    [JsonIgnore, JsonPropertyName("More.object")]
    [SuppressMessage("Naming", "CA1720", Justification = "A property has the name of its JSON field.")]
    public string Object => GetField<string>("object") ?? "";

    /// <summary>The location's name.</summary>
    [JsonIgnore, JsonPropertyName("More.location")]
    public string Location => GetField<string>("location") ?? "";
}
