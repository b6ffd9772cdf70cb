using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;
using Dispatch.Live.Planning;
using Dispatch.Live.Waves;
using Dispatch.Roads.Maps;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Checking;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live;

/// <summary>
/// Owns the planning that suits a fleet's mode, and keeps it in step with the facts. When a setting that is built into
/// a planner changes, a new one takes over the plan and the trails.
/// </summary>
internal sealed class FleetPlanner(
    FleetFacts facts,
    FleetOptions options,
    FleetRoads fleetRoads,
    IReadOnlySet<FinishedStop> finishedStops
)
{
    private BuiltInSettings? builtWith;
    private PlainTravel? travel;

    /// <summary>Null before the first plan, and after <see cref="Discard"/>.</summary>
    public IPlanning? Planning { get; private set; }

    /// <summary>Whether the trails that a planner was last handed could be read.</summary>
    public bool HasLoadedTrails { get; private set; }

    /// <inheritdoc cref="StaleWork.NextDeadline"/>
    public double? NextDeadline => (Planning as IRoutePlanning)?.ForNewOrders.Workload.NextDeadline;

    /// <summary>
    /// Passes the facts on to the planner, and repairs its solution. A new planner starts from
    /// <paramref name="current"/>.
    /// </summary>
    public void Replan(Plan? current, byte[]? storedTrails = null)
    {
        var roads = fleetRoads.ForPlanning();
        var wanted = WantedSettings(roads);

        // What it remembers of the traffic on a leg may rest on an estimate that has been corrected.
        if (travel is null || !travel.Roads.IsSameAs(roads) || wanted.RoadCorrections != builtWith?.RoadCorrections)
            travel = new PlainTravel(roads);

        var trails = storedTrails;
        if (Planning is null || wanted != builtWith)
        {
            trails ??= SaveTrails();
            Planning = CreatePlanning(travel);
            builtWith = wanted;
            Planning.Update(travel, seed: current);
        }
        else
        {
            Planning.Update(travel, seed: null);
        }

        if (trails is not null)
            HasLoadedTrails = Planning.Planner.LoadTrails(trails);
    }

    /// <summary>Ends the search's round. True if it gave a plan worth publishing.</summary>
    public bool EndRound() => Planning?.EndRound() == true;

    public byte[]? SaveTrails() => Planning?.Planner.SaveTrails();

    public void Discard() => Planning = null;

    private BuiltInSettings WantedSettings(RoadConditions roads)
    {
        var settings = facts.Settings;
        return new BuiltInSettings(
            facts.IsTour(),
            facts.Travel(),
            facts.RoadTable,
            roads.Streets?.Places,
            roads.Profiles,
            fleetRoads.Legs.Corrections,
            settings.Algorithm,
            settings.Set,
            settings.Strategy,
            settings.Objective,
            settings.Balance,
            Waves: facts.HasWaves() ? settings.Waves : null,
            TimeZoneOfWaves: facts.HasWaves() ? settings.TimeZone : null
        );
    }

    private IPlanning CreatePlanning(PlainTravel travel)
    {
        var settings = facts.Settings;
        var search = SearchSettings.Read(
            settings.Algorithm ?? "auto",
            settings.Set,
            settings.Strategy ?? Strategy.Auto
        );
        search = search with { Seed = options.Seed, Threads = options.Threads, Balance = settings.Balance };

        if (facts.IsTour())
            return new TourPlanning(facts, travel, search);
        if (facts.HasWaves())
            return new WavePlanning(facts, finishedStops, travel, search, options.Lag);
        return new RoutePlanning(facts, finishedStops, travel, search, WorkloadFilter.All) { Lag = options.Lag };
    }

    /// <summary>All that a planner cannot change once it is built. Collections are compared by reference.</summary>
    private sealed record BuiltInSettings(
        bool IsTour,
        Travel Travel,
        RoadTable? RoadTable,
        StreetPlaces? StreetPlaces,
        ProfileSet Profiles,
        int RoadCorrections,
        string? Algorithm,
        IReadOnlyDictionary<string, string>? Parameters,
        Strategy? Strategy,
        Objective? Objective,
        Balance? Balance,
        Moment[]? Waves,
        string? TimeZoneOfWaves
    );
}
