using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Keeps a fleet's road table in step with the places that it uses, and draws its plans. A place that could not be measured is estimated.</summary>
internal sealed class Surveyor(FleetFacts facts, IRoadServer? server)
{
    /// <summary>The table grows with the square of its places, in memory and in the store.</summary>
    public const int MostPlaces = 2000;

    /// <summary>Places that are no longer used stay for a while, since customers order again.</summary>
    private const int SparePlaces = 100;
    private const string NoServer = "this worker has no road server";
    private HashSet<Place> planned = [];
    private Place[] estimated = [];
    private string trouble = server is null ? NoServer : "the road server has yet to be asked";
    private int missingShapes;

    /// <summary>Counts the times that a place which the planner holds as an estimate was measured.</summary>
    public int Corrections { get; private set; }

    /// <summary>Asking the server again may improve the plan.</summary>
    public bool HasWork =>
        server is not null
        && (missingShapes > 0 || (estimated.Length > 0 && planned.Count - estimated.Length < MostPlaces));

    private string Profile => ((OsrmTravel)facts.Travel()).Profile;

    /// <summary>Measures the places that the table lacks, and returns what must be stored for that.</summary>
    public RoadPatch[]? Measure()
    {
        if (facts.RoadTable is not { } table || server is null)
            return null;
        var used = UsedPlaces();
        Place[] wanted = [.. used.Where(place => table.RowOf(place) == 0)];
        if (wanted.Length == 0)
            return null;

        // The planner still holds the places of the last plan, so their rows may not be given away yet.
        Place[] idle = [.. table.Places.Where(place => !used.Contains(place) && !planned.Contains(place))];
        Place[] dropped =
        [
            .. idle.Take(Math.Max(idle.Length - SparePlaces, table.Places.Count + wanted.Length - MostPlaces)),
        ];
        List<RoadPatch> patches = dropped.Length > 0 ? [new RoadPatch(dropped, [], [])] : [];
        patches.ForEach(table.Apply);
        trouble = Ask(table, wanted.Take(MostPlaces - table.Places.Count), patches.Add)
            ?? $"a fleet measures at most {MostPlaces} places";
        return patches.Count > 0 ? [.. patches] : null;
    }

    /// <summary>Call before the planner takes up the facts.</summary>
    public void NotePlanned()
    {
        var table = facts.RoadTable;
        if (Array.Exists(estimated, place => table?.RowOf(place) > 0))
            Corrections++;
        planned = table is null ? [] : UsedPlaces();
        estimated = [.. planned.Where(place => table!.RowOf(place) == 0)];
    }

    /// <summary>Measures an order's places for the length of one question, which must leave the facts as they were.</summary>
    public T With<T>(Order guest, Func<T> question)
    {
        if (facts.RoadTable is not { } table || server is null)
            return question();
        List<Place> visiting = [];
        try
        {
            Ask(table, PlacesOf(guest).Except(estimated), patch => visiting.AddRange(patch.Added));
            return question();
        }
        finally
        {
            table.Apply(new RoadPatch([.. visiting], [], []));
        }
    }

    /// <summary>Adds the shapes that are known by now, and says what is estimated.</summary>
    public Plan Annotate(Plan plan)
    {
        missingShapes = 0;
        if (facts.RoadTable is null)
            return plan;
        plan = plan with { Estimates = estimated.Length > 0 ? new Estimates(estimated.Length, trouble) : null };
        if (server is null)
            return plan;
        var shapes = new RoadShapes(server, Profile);
        plan = shapes.Draw(plan, EndsOf, city => facts.Orders[city].Spec.Delivery!.Place);
        missingShapes = shapes.Missing;
        return plan;
    }

    /// <summary>Null unless shapes have come in that the plan lacks.</summary>
    public Plan? Redraw(Plan plan) =>
        missingShapes is > 0 and var before && Annotate(plan) is var drawn && missingShapes < before ? drawn : null;

    private static IEnumerable<Place> PlacesOf(Order order) =>
        new[] { order.Pickup?.Place, order.Delivery?.Place }.OfType<Place>();

    /// <summary>Returns why it failed, if it did.</summary>
    private string? Ask(RoadTable table, IEnumerable<Place> places, Action<RoadPatch> applied)
    {
        try
        {
            table.Measure(server!, Profile, places, applied);
            return null;
        }
        catch (RoadServerException failure)
        {
            return failure.Message;
        }
    }

    /// <summary>A position on a leg is not among them: the leg's own pace times what is left of it.</summary>
    private HashSet<Place> UsedPlaces() =>
        [
            .. facts
                .Vehicles.Values.SelectMany(vehicle =>
                    new[] { vehicle.Spec.Start, vehicle.Spec.End, vehicle.Origin(), vehicle.Target?.Place }
                )
                .OfType<Place>(),
            .. facts.Orders.Values.SelectMany(order => PlacesOf(order.Spec)),
        ];

    private (Place, Place?) EndsOf(PlannedRoute route)
    {
        var vehicle = facts.Vehicles[route.Vehicle];
        return (
            !vehicle.HasStarted(route.Shift) ? vehicle.Spec.Start
            : vehicle.Target is { Gone: true } passed ? passed.Place
            : vehicle.Origin(),
            vehicle.Spec.End
        );
    }
}
