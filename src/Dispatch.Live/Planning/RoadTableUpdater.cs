using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Planning;

/// <summary>
/// Keeps a fleet's road table in step with the places that it uses: it says which legs it wants, and is told them. A
/// place that is not in the table is estimated. So are the unlikely legs of a large table, until a plan takes them.
/// </summary>
internal sealed class RoadTableUpdater(FleetFacts facts, bool hasRoadServer)
{
    /// <summary>This many places that are no longer used stay in the table, since customers order again.</summary>
    private const int SparePlaces = 100;

    private readonly UsedPlaces used = new(facts);
    private readonly EstimatedLegs estimatedLegs = new(facts);

    /// <summary>What has been done to the table, and is in no log entry yet.</summary>
    private readonly List<RoadPatch> unstored = [];

    /// <summary>The table that the planner was last given.</summary>
    private RoadTable? plannedTable;

    /// <summary>The places that the planner was last given, and that table lacked.</summary>
    private Place[] estimated = [];
    private string? lastFailure;

    /// <summary>Since the planner was given the table, its estimates were measured, or it became sparse.</summary>
    private bool hasChangedUnderPlanner;

    /// <summary>Counts the times that something which the planner holds as an estimate was measured.</summary>
    public int Corrections { get; private set; }

    public bool HasUnstored => unstored.Count > 0;

    /// <summary>What a plan says of the places that it estimates. Null if there are none.</summary>
    public Estimates? Estimates
    {
        get
        {
            var ends = estimatedLegs.All.SelectMany(leg => new[] { leg.From, leg.To });
            var places = estimated.Union(ends).Count();
            return places > 0 ? new Estimates(places, WhyEstimated()) : null;
        }
    }

    /// <summary>The legs of the places that the table lacks, and the plan's estimates. Null for none.</summary>
    public LegRequest? Wanted()
    {
        if (facts.RoadTable is not { } table)
            return null;

        var missing = PlacesMissingFrom(table);
        var legs = Array.FindAll(estimatedLegs.All, leg => table.IsEstimate(leg.From, leg.To));
        return missing.Length + legs.Length == 0 ? null : RequestFor(missing, table) with { Estimates = legs };
    }

    /// <summary>The legs that a quote for this order wants.</summary>
    public LegRequest? WantedFor(Order order)
    {
        if (facts.RoadTable is not { } table)
            return null;

        Place[] missing =
        [
            .. UsedPlaces.Of(order).Except(estimated).Where(place => IsMeasurable(place) && !IsIn(table, place)),
        ];
        return missing.Length == 0 ? null : RequestFor(missing, table);
    }

    /// <summary>An answer that the table has outgrown is passed over.</summary>
    public void Tell(LegAnswer answer)
    {
        if (!Fits(answer))
            return;

        lastFailure = answer.Failure;
        if (answer.Patches.Count == 0)
            return;

        var table = facts.RoadTable!;
        var wasSparse = table.IsSparse;
        answer.Patches.ForEach(Apply);
        if (IdlePlaces(table).SkipLast(SparePlaces).ToArray() is [_, ..] dropped)
            Apply(RoadPatch.Dropping(dropped));
        hasChangedUnderPlanner |= answer.Request.Estimates.Length > 0 || table.IsSparse != wasSparse;
    }

    /// <summary>Call with each plan, before its <see cref="Estimates"/> are read.</summary>
    public void NotePublished(Plan plan) => estimatedLegs.Read(plan);

    /// <summary>The changes to store, or null if there are none.</summary>
    public RoadPatch[]? TakeUnstored()
    {
        RoadPatch[]? patches = HasUnstored ? [.. unstored] : null;
        unstored.Clear();
        return patches;
    }

    /// <summary>Call before the planner takes up the facts.</summary>
    public void NotePlannedPlaces()
    {
        if (facts.RoadTable is not { } table)
        {
            plannedTable = null;
            estimated = [];
            return;
        }

        if (hasChangedUnderPlanner || Array.Exists(estimated, place => IsIn(table, place)))
            Corrections++;
        hasChangedUnderPlanner = false;
        estimated = PlacesMissingFrom(table);
        plannedTable = table;
        used.NotePlanned();
    }

    /// <summary>Has more places in the table for the length of one question, which leaves the facts alone.</summary>
    public T WithLegs<T>(LegAnswer? answer, Func<T> question)
    {
        if (answer is null || !Fits(answer))
            return question();

        var table = facts.RoadTable!;
        answer.Patches.ForEach(table.Apply);
        try
        {
            return question();
        }
        finally
        {
            table.Apply(RoadPatch.Dropping([.. answer.Request.Outside, .. answer.Request.ForCore]));
        }
    }

    private static bool IsIn(RoadTable table, Place place) => table.RowOf(place) > 0;

    private static bool IsMeasurable(Place place) => place.Lat is not null;

    private LegRequest RequestFor(Place[] added, RoadTable table)
    {
        var depots = facts.Vehicles.Values.SelectMany(vehicle => new[] { vehicle.Spec.Start, vehicle.Spec.End });
        return LegRequest.For(table, (OsrmTravel)facts.Travel()).Adding(added, used.Count, depots.OfType<Place>());
    }

    private bool Fits(LegAnswer answer) =>
        facts.Travel() == answer.Request.Travel && facts.RoadTable!.Places.SequenceEqual(answer.Request.Known);

    private void Apply(RoadPatch patch)
    {
        facts.RoadTable!.Apply(patch);
        unstored.Add(patch);
    }

    private string WhyEstimated() =>
        hasRoadServer ? lastFailure ?? "the road server has not answered yet" : "this worker has no road server";

    /// <summary>A place that is in use is never dropped, so only new and estimated ones can be missing.</summary>
    private Place[] PlacesMissingFrom(RoadTable table)
    {
        used.CatchUp();
        var candidates = table == plannedTable ? estimated.Union(used.Gained).Where(used.Contains) : used.All;
        return [.. candidates.Where(place => !IsIn(table, place))];
    }

    /// <summary>
    /// Oldest first. The planner still holds the places of the last plan, so their rows may not be given away yet.
    /// </summary>
    private IEnumerable<Place> IdlePlaces(RoadTable table)
    {
        used.CatchUp();
        return table.Places.Where(place => !used.Contains(place) && !used.WasPlanned(place)).Except(table.Hubs);
    }
}
