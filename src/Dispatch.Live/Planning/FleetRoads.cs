using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Planning;

/// <summary>
/// What a fleet knows of its roads beyond its facts. It calls no road server: its host reads what <see cref="Legs"/>
/// and <see cref="Shapes"/> want, and tells them the answers.
/// </summary>
internal sealed class FleetRoads(FleetFacts facts, bool hasRoadServer, FleetStreets streets)
{
    public RoadTableUpdater Legs { get; } = new(facts, hasRoadServer);

    public ShapeKeeper Shapes { get; } = new(facts);

    public StreetKeeper Streets { get; } = new(facts, streets);

    /// <summary>What it has been told, or a new map, changes the times of a plan.</summary>
    public bool HasNewTimes => Legs.HasUnstored || Shapes.HasNewTimes || Streets.HasNewMap;

    /// <summary>The conditions that the next plan is made under.</summary>
    public RoadConditions ForPlanning()
    {
        Legs.NotePlannedPlaces();
        Shapes.NotePlanned();

        // Without traffic that lies somewhere, a new shape changes no time, and must not look like a change.
        var roads = Streets.Conditions();
        return roads.Table is not null && roads.HasLocalTraffic ? roads with { Shapes = Shapes.Known } : roads;
    }

    /// <summary>Adds the shapes that are known by now, and says what is estimated.</summary>
    public Plan Annotate(Plan plan)
    {
        Legs.NotePublished(plan);
        var estimates = Legs.Estimates ?? Streets.Estimates();
        plan = estimates == plan.Estimates ? plan : plan with { Estimates = estimates };
        return Streets.Draw(hasRoadServer ? Shapes.Draw(plan) : plan);
    }

    /// <summary>Null unless the plan lacks shapes that have come in, or the latest cause of its estimates.</summary>
    public Plan? AddNews(Plan plan) =>
        Shapes.HasNews || (Legs.Estimates ?? Streets.Estimates()) != plan.Estimates ? Annotate(plan) : null;
}
