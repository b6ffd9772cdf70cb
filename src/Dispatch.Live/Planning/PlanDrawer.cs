using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Planning;

/// <summary>
/// Adds the shapes of roads to plans. A route is drawn again only if it has changed or lacks a shape, and stays the
/// same object unless that gives other shapes.
/// </summary>
internal sealed class PlanDrawer(FleetFacts facts)
{
    private Dictionary<DutyKey, Drawing> drawings = [];

    /// <summary>Another table means another profile, and so other roads.</summary>
    private RoadTable? drawnFor;

    public Plan Draw(Plan plan, RoadShapes shapes, RoadTable table)
    {
        if (plan.Routes is not { } routes)
            return shapes.Draw(plan, EndsOf, city => facts.Orders[city].Spec.Delivery!.Place);

        var former = table == drawnFor ? drawings : [];
        drawnFor = table;
        drawings = new(routes.Length);
        return plan with { Routes = Array.ConvertAll(routes, route => Draw(route, former, shapes)) };
    }

    private PlannedRoute Draw(PlannedRoute route, Dictionary<DutyKey, Drawing> former, RoadShapes shapes)
    {
        var duty = new DutyKey(route.Vehicle, route.Shift);
        var ends = EndsOf(route);
        var known = former.GetValueOrDefault(duty)?.IfOf(route);
        var isUpToDate = known is { IsComplete: true } && known.Ends == ends;

        drawings[duty] = isUpToDate ? known! : Redraw(route, ends, known, shapes);
        return drawings[duty].Drawn;
    }

    private static Drawing Redraw(PlannedRoute route, (Place, Place?) ends, Drawing? known, RoadShapes shapes)
    {
        var missingBefore = shapes.Missing;
        var drawn = shapes.Draw(route, ends);
        var isAsBefore = known is not null && known.Drawn.Shapes!.SequenceEqual(drawn.Shapes!);
        return new Drawing(
            known?.Plain ?? route,
            ends,
            isAsBefore ? known!.Drawn : drawn,
            shapes.Missing == missingBefore
        );
    }

    private (Place Start, Place? End) EndsOf(PlannedRoute route)
    {
        var vehicle = facts.Vehicles[route.Vehicle];
        if (!vehicle.HasStarted(route.Shift))
            return (vehicle.Spec.Start, vehicle.Spec.End);

        var start = vehicle.Target is { Gone: true } passed ? passed.Place : vehicle.Origin();
        return (start, vehicle.Spec.End);
    }

    private sealed record Drawing(PlannedRoute Plain, (Place, Place?) Ends, PlannedRoute Drawn, bool IsComplete)
    {
        /// <summary>A plan that is published again for its new shapes has the routes as they were drawn.</summary>
        public Drawing? IfOf(PlannedRoute route) =>
            ReferenceEquals(route, Plain) || ReferenceEquals(route, Drawn) ? this : null;
    }
}
