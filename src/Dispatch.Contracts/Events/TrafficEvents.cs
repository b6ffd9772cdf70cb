using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>Word about speeds. A later event with the same key replaces it.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(TrafficChanged), "traffic.changed")]
[JsonDerivedType(typeof(TrafficSnapshot), "traffic.snapshot")]
internal abstract record TrafficEvent([property: JsonPropertyOrder(0)] string Key) : FleetEvent
{
    public double? From { get; init; }
    public double? Until { get; init; }

    /// <summary>In a scenario, hides the event from the other side, to model a wrong or late feed.</summary>
    public Audience? VisibleTo { get; init; }
}

/// <summary>Scales speed everywhere, in an area, or on one link.</summary>
internal sealed record TrafficChanged(string Key, double Factor, Area? Area = null, RoadLink? Link = null)
    : TrafficEvent(Key);

/// <summary>Measured speeds, which stand in for the speed profile where they run along a leg.</summary>
internal sealed record TrafficSnapshot(string Key, RoadSegment[] Segments) : TrafficEvent(Key);

internal sealed record TrafficCleared(string Key) : TrafficEvent(Key);

[JsonConverter(typeof(KebabEnumConverter<Audience>))]
internal enum Audience
{
    Planner,
    Drivers,
}
