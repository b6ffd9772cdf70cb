using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Routing.Checking;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Planning;

/// <summary>Keeps a fleet's traffic laid on its streets, and draws its plans along them.</summary>
internal sealed class StreetKeeper(FleetFacts facts, FleetStreets streets)
{
    /// <summary>A way that differs from the empty road's by fewer metres is the same.</summary>
    private const double LeastDetour = 1;

    private readonly PlanDrawer drawer = new(facts);

    /// <summary>The conditions that were last worked out. Null off streets.</summary>
    private PlainTravel? current;

    /// <summary>Those of the last <see cref="Update"/>. A re-plan in the middle of a batch may have gone on.</summary>
    private PlainTravel? followed;
    private long? vehiclesRead;

    /// <inheritdoc cref="FleetStreets.MapHash"/>
    public string? MapHash => streets.MapHash;

    /// <summary>The fleet was last planned on another map, or on none.</summary>
    public bool HasNewMap => facts.Exists && facts.MapHash != streets.MapHash;

    /// <summary>What a plan says if this host lacks the fleet's map. Else null.</summary>
    public Estimates? Estimates()
    {
        if (facts.Travel() is not StreetTravel || streets.Map is not null)
            return null;

        var used = new UsedPlaces(facts);
        used.CatchUp();
        return new Estimates(used.All.Count(), "this worker has no map; start it with --roads FILE");
    }

    /// <summary>The facts' conditions, on the streets if the fleet travels on them.</summary>
    public RoadConditions Conditions()
    {
        var roads = facts.Roads();
        if (streets.Places() is not { } places)
        {
            current = null;
            return roads;
        }

        roads = streets.WithLearnt(roads).For(facts.Vehicles.Values.Select(vehicle => vehicle.Spec));
        var known = current?.Roads.Streets;
        if (known is null || !IsUpToDate(known, places, roads))
            current = new PlainTravel(roads.On(places, facts.Now, known));
        return current!.Roads;
    }

    /// <summary>
    /// Takes up the facts' conditions. A vehicle whose leg they change has driven on as planned until now, and goes on
    /// from there. Returns the progress of each vehicle that has a new one, for the log, or null if none has.
    /// </summary>
    public Dictionary<string, LegProgress>? Update()
    {
        var before = followed ?? current;
        Conditions();
        followed = current;
        facts.MapHash = streets.MapHash;
        var touched = facts.Vehicles.Touches.Read(ref vehiclesRead);
        if (current is null)
            return null;

        Dictionary<string, LegProgress> changed = [];
        foreach (var id in before == current && touched is not null ? touched : [.. facts.Vehicles.Keys])
        {
            if (!facts.Vehicles.TryGetValue(id, out var vehicle) || !vehicle.IsOnLeg())
                continue;

            var former = vehicle.Progress;
            FollowJourney(vehicle, before ?? current, current);
            if (vehicle.Progress != former)
                changed[id] = vehicle.Progress!;
        }
        return changed.Count > 0 ? changed : null;
    }

    public Plan Draw(Plan plan)
    {
        if (current is not { } travel)
            return plan;

        var shapes = new StreetShapes(travel, route => facts.Vehicles[route.Vehicle].Spec, JourneyOn);
        return drawer.Draw(plan, shapes, travel.Roads.Travel);

        Journey? JourneyOn(PlannedRoute route)
        {
            var vehicle = facts.Vehicles[route.Vehicle];
            return vehicle.IsOnLeg() && vehicle.HasStarted(route.Shift) ? JourneyOf(vehicle, travel) : null;
        }
    }

    /// <summary>Null off streets, or if an end of the vehicle's leg is far from any.</summary>
    public static Journey? JourneyOf(VehicleFacts vehicle, PlainTravel travel) =>
        travel
            .For(vehicle.Spec)
            .Streets?.Continue(vehicle.ProgressOnLeg(), vehicle.Target!.Place, vehicle.Spec.SpeedFactor);

    /// <summary>A detour is noted while it is planned, as the traffic may be gone when its end is reported.</summary>
    private void FollowJourney(VehicleFacts vehicle, PlainTravel before, PlainTravel now)
    {
        if (before == now && !now.Roads.HasTraffic)
            return;

        var journey = JourneyOf(vehicle, now);
        if (before != now && JourneyOf(vehicle, before)?.WhenDiverted(journey, facts.Now) is { } diverted)
        {
            vehicle.Progress = diverted;
            journey = JourneyOf(vehicle, now);
        }

        var usual = streets.LegTo(vehicle.Target!.Place, vehicle)?.Metres ?? 0;
        var isDetour = Math.Abs(journey?.Metres - usual ?? 0) >= LeastDetour;
        var detour = isDetour ? new PlannedDetour(journey!.To, journey.Metres) : null;
        if (detour != vehicle.ProgressOnLeg().Detour)
            vehicle.Progress = vehicle.ProgressOnLeg() with { Detour = detour };
    }

    /// <summary>Weights are kept for the next few periods of traffic, so they are renewed as each begins.</summary>
    private bool IsUpToDate(StreetConditions known, StreetPlaces places, RoadConditions roads) =>
        known.Places == places
        && current!.Roads.IsSameAs(roads with { Streets = known })
        && facts.Now >= known.Now
        && facts.Now < known.NextChange(known.Now);
}
