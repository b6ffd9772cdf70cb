using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Events;

/// <summary>News of speeds.</summary>
/// <param name="Key">Names the news. A later event with the same key replaces it.</param>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(TrafficChanged), "traffic.changed")]
[JsonDerivedType(typeof(TrafficSnapshot), "traffic.snapshot")]
internal abstract record TrafficEvent([Id] [property: JsonPropertyOrder(0)] string Key) : FleetEvent
{
    /// <summary>When it starts to hold.</summary>
    [Time]
    public double? From { get; init; }

    /// <summary>When it lapses.</summary>
    [Time]
    public double? Until { get; init; }

    /// <summary>In a scenario, hides the event from the other side, to model a wrong or late feed.</summary>
    public Audience? VisibleTo { get; init; }

    internal void CheckIfWellFormed(JsonFields fields)
    {
        if (From is { } from && Until is { } until && until < from)
            fields.Fail("until", $"{Times.Format(until)} is before from, {Times.Format(from)}");
    }
}

/// <summary>Scales speed everywhere, in an area, or on one link.</summary>
/// <param name="Key">Names the change. A later event with the same key replaces it.</param>
/// <param name="Factor">Multiplies speed. 0 closes the way.</param>
/// <param name="Area">Where it holds, unless that is everywhere or on a link.</param>
/// <param name="Link">The one leg on which it holds.</param>
internal sealed partial record TrafficChanged(
    string Key,
    [Range(0, SpeedStep.LargestFactor), ReadWith(nameof(SpeedStep.ReadFactor))] double Factor,
    Area? Area = null,
    RoadLink? Link = null
) : TrafficEvent(Key)
{
    private void Check(JsonFields fields)
    {
        if (Area is not null && Link is not null)
            fields.Fail("link", "give an area or a link, not both");
    }
}

/// <summary>Measured speeds, which stand in for the speed profile where they run along a leg.</summary>
/// <param name="Key">Names the snapshot. A later event with the same key replaces it.</param>
/// <param name="Segments">The stretches of road that were measured.</param>
internal sealed partial record TrafficSnapshot(string Key, RoadSegment[] Segments) : TrafficEvent(Key);

/// <summary>Ends the traffic change or snapshot with this key.</summary>
/// <param name="Key">The key of what ends.</param>
[Without(nameof(From), nameof(Until))]
internal sealed partial record TrafficCleared(string Key) : TrafficEvent(Key);

/// <summary>The leg between two places.</summary>
/// <param name="From">Where it starts.</param>
/// <param name="To">Where it ends.</param>
[Input, Public("TrafficLink")]
internal sealed partial record RoadLink(Place From, Place To);

/// <summary>A stretch of road with its measured speed.</summary>
/// <param name="Line">Two places or more, along the road.</param>
/// <param name="Factor">Multiplies speed. 0 closes the road.</param>
[Input, Public("TrafficSegment")]
internal sealed partial record RoadSegment(
    [ReadWith(nameof(RoadSegment.ReadLine))] Place[] Line,
    [Range(0, SpeedStep.LargestFactor), ReadWith(nameof(SpeedStep.ReadFactor))] double Factor
)
{
    private static Place[] ReadLine(JsonValue value)
    {
        var places = value.List(Place.Read);
        if (value.IsList && places.Length < 2)
            value.Fail("a line needs two places or more");
        return places;
    }
}

/// <summary>The only side of a scenario that knows of a traffic event.</summary>
[Public("TrafficAudience"), JsonConverter(typeof(KebabEnumConverter<Audience>))]
internal enum Audience
{
    /// <summary>The fleet plans for it, but the drivers do not meet it.</summary>
    Planner,

    /// <summary>The drivers meet it, but the fleet is not told.</summary>
    Drivers,
}
