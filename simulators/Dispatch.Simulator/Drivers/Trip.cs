using System.Text.Json.Serialization;
using Dispatch.Contracts;

namespace Dispatch.Simulator;

/// <summary>One trip from a depot, as it was really driven.</summary>
internal sealed class Trip(Vehicle vehicle, double departure)
{
    public string Vehicle => vehicle.Id;

    [JsonConverter(typeof(UtcTimeConverter))]
    public double Departure { get; } = departure;

    [JsonConverter(typeof(UtcTimeConverter))]
    public double End { get; set; } = departure;

    [JsonConverter(typeof(AmountConverter))]
    public double Distance { get; set; }

    [JsonConverter(typeof(AmountConverter))]
    public double Driving { get; set; }

    public List<ExecutedStop> Stops { get; } = [];

    [JsonIgnore]
    public Vehicle Spec => vehicle;
}

internal sealed class ExecutedStop
{
    public string? Order { get; init; }
    public StopKind Kind { get; init; }

    [JsonConverter(typeof(UtcTimeConverter))]
    public double Arrival { get; init; }

    [JsonConverter(typeof(UtcTimeConverter))]
    public double Start { get; init; }

    /// <summary>When the vehicle really left, which may be well after service ended.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public double Departure { get; set; }

    [JsonConverter(typeof(AmountConverter))]
    public double Late { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Failed { get; init; }

    [JsonIgnore]
    public double LateCost { get; init; }
}
