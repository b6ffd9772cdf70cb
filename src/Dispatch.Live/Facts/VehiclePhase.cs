using System.Text.Json.Serialization;
using Dispatch.Contracts.Writing;

namespace Dispatch.Live.Facts;

/// <summary>What a vehicle is doing, by its driver's last report. The names are part of the stored format.</summary>
[JsonConverter(typeof(KebabEnumConverter<VehiclePhase>))]
internal enum VehiclePhase
{
    AtDepot,

    /// <summary>On the way to a stop.</summary>
    Driving,

    /// <summary>At work at a stop.</summary>
    Serving,

    /// <summary>It has finished a stop, and has not yet left.</summary>
    Standing,

    /// <summary>On the way to a depot, to reload or to end its route.</summary>
    Homebound,
}
