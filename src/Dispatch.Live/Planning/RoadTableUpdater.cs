using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Planning;

/// <summary>
/// Keeps a fleet's road table in step with the places that it uses, and adds the shapes of roads to its plans. A place
/// that could not be measured is estimated.
/// </summary>
internal sealed class RoadTableUpdater(FleetFacts facts, IRoadServer? server)
{
    /// <summary>The table grows with the square of its places, in memory and in the store.</summary>
    private const int MostPlaces = 2000;

    /// <summary>This many places that are no longer used stay in the table, since customers order again.</summary>
    private const int SparePlaces = 100;

    private readonly UsedPlaces used = new(facts);
    private readonly PlanDrawer drawer = new(facts);

    /// <summary>The table that the planner was last given.</summary>
    private RoadTable? plannedTable;

    /// <summary>The places that the planner was last given, and that table lacked.</summary>
    private Place[] estimated = [];
    private string whyEstimated = server is null
        ? "this worker has no road server"
        : "the road server has yet to be asked";
    private int missingShapes;

    /// <summary>Counts the times that a place which the planner holds as an estimate was measured.</summary>
    public int Corrections { get; private set; }

    /// <summary>Asking the server again may improve the plan.</summary>
    public bool HasWork => server is not null && (missingShapes > 0 || CanMeasureEstimates);

    private bool CanMeasureEstimates => estimated.Length > 0 && used.PlannedCount - estimated.Length < MostPlaces;

    private string Profile => ((OsrmTravel)facts.Travel()).Profile;

    /// <summary>
    /// Measures the places that the table lacks. Returns the changes to store, or null if there are none.
    /// </summary>
    public RoadPatch[]? MeasureNewPlaces()
    {
        if (facts.RoadTable is not { } table || server is null)
            return null;

        var wanted = PlacesMissingFrom(table);
        if (wanted.Length == 0)
            return null;

        List<RoadPatch> patches = [];
        var dropped = PlacesToDrop(table, wanted.Length);
        if (dropped.Length > 0)
        {
            var removal = new RoadPatch(dropped, [], []);
            table.Apply(removal);
            patches.Add(removal);
        }

        var failure = TryMeasure(table, wanted.Take(MostPlaces - table.Places.Count), patches.Add);
        whyEstimated = failure ?? $"a fleet measures at most {MostPlaces} places";
        return patches.Count > 0 ? [.. patches] : null;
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

        if (Array.Exists(estimated, place => IsIn(table, place)))
            Corrections++;
        estimated = PlacesMissingFrom(table);
        plannedTable = table;
        used.NotePlanned();
    }

    /// <summary>
    /// Measures an order's places for the length of one question, which must leave the facts as they were.
    /// </summary>
    public T WithPlacesOf<T>(Order order, Func<T> question)
    {
        if (facts.RoadTable is not { } table || server is null)
            return question();

        List<Place> temporary = [];
        try
        {
            TryMeasure(table, UsedPlaces.Of(order).Except(estimated), patch => temporary.AddRange(patch.Added));
            return question();
        }
        finally
        {
            table.Apply(new RoadPatch([.. temporary], [], []));
        }
    }

    /// <summary>Adds the shapes that are known by now, and says what is estimated.</summary>
    public Plan Annotate(Plan plan)
    {
        missingShapes = 0;
        if (facts.RoadTable is null)
            return plan;

        plan = plan with { Estimates = estimated.Length > 0 ? new Estimates(estimated.Length, whyEstimated) : null };
        if (server is null)
            return plan;

        var shapes = new RoadShapes(server, Profile);
        plan = drawer.Draw(plan, shapes, facts.RoadTable);
        missingShapes = shapes.Missing;
        return plan;
    }

    /// <summary>Null unless shapes have come in that the plan lacks.</summary>
    public Plan? AddNewShapes(Plan plan)
    {
        var missingBefore = missingShapes;
        if (missingBefore == 0)
            return null;

        var redrawn = Annotate(plan);
        return missingShapes < missingBefore ? redrawn : null;
    }

    private static bool IsIn(RoadTable table, Place place) => table.RowOf(place) > 0;

    /// <summary>A place that is in use is never dropped, so only new and estimated ones can be missing.</summary>
    private Place[] PlacesMissingFrom(RoadTable table)
    {
        used.CatchUp();
        var candidates = table == plannedTable ? estimated.Union(used.Gained).Where(used.Contains) : used.All;
        return [.. candidates.Where(place => !IsIn(table, place))];
    }

    private Place[] PlacesToDrop(RoadTable table, int newPlaces)
    {
        // The planner still holds the places of the last plan, so their rows may not be given away yet.
        Place[] idle = [.. table.Places.Where(place => !used.Contains(place) && !used.WasPlanned(place))];
        var beyondSpare = idle.Length - SparePlaces;
        var beyondLimit = table.Places.Count + newPlaces - MostPlaces;
        return [.. idle.Take(Math.Max(beyondSpare, beyondLimit))];
    }

    /// <summary>Returns why it failed, if it did.</summary>
    private string? TryMeasure(RoadTable table, IEnumerable<Place> places, Action<RoadPatch> onApplied)
    {
        try
        {
            table.Measure(server!, Profile, places, onApplied);
            return null;
        }
        catch (RoadServerException failure)
        {
            return failure.Message;
        }
    }
}
