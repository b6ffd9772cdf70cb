using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// A classic ant for routes: it fills one vehicle after another, stop by stop, and drives home when no stop fits.
/// Commitments stay where they are. Shipments, and whatever is left over, go to their cheapest places at the end.
/// </summary>
internal sealed class RouteAnt : IAnt
{
    /// <summary>The quick tests miss the rich rules, and each stop that those refuse costs a walk along the route.</summary>
    private const int MostRefusals = 16;
    private readonly RouteModel model;
    private readonly FocusedAnt tools;
    private readonly RouteCodec codec;
    private readonly ClassicDesign design;
    private readonly RouteDescent descent;
    private readonly Candidate commitments;
    private readonly int[] loose;
    private readonly List<int> waiting = [];
    private readonly bool[] open;
    private readonly float[] weights;
    private readonly double perUnit;
    private AntColony colony = null!;
    private RouteTrails trails = null!;
    private int[]? timesLeftOut;
    private double serviceSoFar;
    private int? firstStop;

    public RouteAnt(RouteModel model, FocusedAnt tools, RouteCodec codec, ClassicDesign design)
    {
        this.model = model;
        this.tools = tools;
        this.codec = codec;
        this.design = design;
        descent = new RouteDescent(model, tools);
        perUnit = 1 / model.Graph.MeanDistance(1);
        commitments = codec.Write(Committed, default);
        loose = [.. model.Graph.Members.ToArray().Except(commitments.Items).Where(node => model.Lead(node) == node)];
        open = new bool[model.Graph.Slots];
        weights = new float[Math.Max(loose.Length, model.Graph.Width)];
    }

    public Candidate? Build(AntColony colony, int number)
    {
        this.colony = colony;
        trails = (RouteTrails)colony.Trails;
        var macs = colony.Settings.Update as MacsUpdate;
        timesLeftOut = macs?.SavesVehicles(colony.Iterations) == true ? macs.TimesLeftOut : null;
        var isLimited =
            macs is not null && colony.Best.Shortfall.Item2 == 0 && (model.FleetFirst || timesLeftOut is not null);
        var vehicles = isLimited
            ? RouteCodec.CountRoutes(colony.Best) - RouteCodec.CountRoutes(commitments) - (timesLeftOut is null ? 0 : 1)
            : int.MaxValue;

        codec.Load(commitments.Items);
        waiting.Clear();
        waiting.AddRange(loose.Where(node => model.Sites[node].Partner < 0));
        foreach (var node in waiting)
            open[node] = true;
        firstStop =
            design.SpreadsFirstStops && waiting.Count > 0
                ? waiting[colony.PickStart(number, waiting.Count, tools.Rng)]
                : null;
        tools.Editor.Begin();
        tools.Inserter.MayAddVehicle = !isLimited;
        var isWhole = FillIdleVehicles(vehicles) && PlaceTheRest();
        tools.Inserter.MayAddVehicle = true;
        return isWhole ? codec.Write() : null;
    }

    public Candidate Improve(AntColony colony, Candidate built)
    {
        if (colony.Settings.Update is MacsUpdate macs && macs.SavesVehicles(colony.Iterations))
            return built;
        codec.Load(built.Items);
        descent.Run(design.Polish, colony);
        return codec.Write();
    }

    /// <summary>A route's committed stops with its reloads, or all of it if those alone would break a rule.</summary>
    private List<int> Committed(int index)
    {
        var nodes = model.Sequence(index);
        var kept = nodes.Exists(node => model.Stops[node]?.IsCommitted == true)
            ? nodes.FindAll(node => model.Stops[node]?.IsCommitted != false)
            : [];
        return tools.Editor.Walker.Price(index, CollectionsMarshal.AsSpan(kept), double.MaxValue).IsPossible
            ? kept
            : nodes;
    }

    private bool FillIdleVehicles(int vehicles)
    {
        int[][] fleets = [.. model.Fleets];
        tools.Rng.Shuffle<int[]>(fleets);
        foreach (var fleet in fleets)
        {
            foreach (var index in fleet.Where(index => model.Routes[index].Count == 0))
            {
                if (vehicles <= 0 || waiting.Count == 0)
                    return true;
                if (!Extend(model.Routes[index].Start))
                    return false;
                // Like vehicles would find nothing either.
                if (model.Routes[index].Count == 0)
                    break;
                vehicles--;
            }
        }
        return true;
    }

    private bool PlaceTheRest()
    {
        int[] rest =
        [
            .. loose
                .Where(node => model.Links[node].Route < 0)
                .OrderByDescending(node => (model.Stops[node].Absence.Missing, model.Sites[node].Drop)),
        ];
        foreach (var node in rest.Where(node => model.Links[node].Route < 0))
        {
            var stop = model.Stops[node];
            if (colony.IsOver)
                return false;
            if (
                !tools.Inserter.FindAnywhere(
                    node,
                    stop.IsOptional ? stop.Absence.Cost : double.PositiveInfinity,
                    force: false
                )
            )
                continue;
            if (!tools.Inserter.Apply(node))
                return false;
            open[node] = false;
        }
        return true;
    }

    /// <summary>Adds stop after stop until none fits. False if the ant must be given up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Extend(int last)
    {
        for (serviceSoFar = 0; ; )
        {
            var layer =
                timesLeftOut is not null ? 1
                : design.Periods > 1 && model.Timed ? trails.PeriodAt(model.Links[last].Leave)
                : 0;
            var neighbours = model.Sites[last].IsStop ? trails.Neighbours(last) : [];
            var next = firstStop is { } first
                ? Choose(last, [first], layer, areNeighbours: false)
                : Choose(
                    last,
                    neighbours[..Math.Min(neighbours.Length, design.Candidates)],
                    layer,
                    areNeighbours: true
                );
            firstStop = null;
            if (next < 0)
            {
                if (colony.IsOver)
                    return false;
                waiting.RemoveAll(node => !open[node]);
                next = Choose(last, CollectionsMarshal.AsSpan(waiting), layer, areNeighbours: false);
            }
            if (next < 0)
                return true;
            if (!tools.Inserter.Apply(next))
                return false;
            colony.Step(model.Sites[last].IsStop ? trails.Cell(last, next, layer) : trails.OpeningCell(next, layer));
            (open[next], last, serviceSoFar) = (false, next, serviceSoFar + model.Sites[next].Service);
        }
    }

    /// <summary>Draws stops until one fits after <paramref name="last"/>, and leaves its place with the inserter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(int last, ReadOnlySpan<int> stops, int layer, bool areNeighbours)
    {
        var allowed = weights.AsSpan(0, stops.Length);
        for (var at = 0; at < stops.Length; at++)
        {
            allowed[at] = 0;
            if (!open[stops[at]] || !TrySurvey(last, stops[at], out var prospect))
                continue;
            var strength =
                areNeighbours ? trails.Weights(trails.RowOf(last, layer))[at]
                : prospect.IsFirst ? trails.Weights(trails.RowOf(stops[at], layer))[^1]
                : 1;
            allowed[at] = ChoiceRule.Allowed(strength * design.Sight.Weigh(prospect, trails.Beta));
        }
        for (
            var refusals = 0;
            refusals < MostRefusals && colony.Settings.Choice.Pick(allowed, tools.Rng) is >= 0 and var chosen;
            refusals++
        )
        {
            if (tools.Inserter.FindAfter(stops[chosen], last))
                return stops[chosen];
            allowed[chosen] = 0;
        }
        return -1;
    }

    /// <summary>False if capacity, a window or the limit on duration plainly rules the stop out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySurvey(int last, int stop, out Prospect prospect)
    {
        prospect = default;
        ref readonly var link = ref model.Links[last];
        ref readonly var route = ref model.Routes[link.Route];
        ref readonly var site = ref model.Sites[stop];
        if (
            site.Drop > route.DropRoom
            || site.Collect > route.CollectRoom
            || ((site.Picky || route.Picky) && !model.Allows(link.Route, stop))
        )
            return false;
        var duty = model.Duties[link.Route];
        var leg = model.Length(last, stop);
        var now = model.Timed ? link.Leave : 0;
        var arrival = tools.Editor.Timer.Arrival(model.Sites[last].Point, site.Point, leg * duty.Pace, now);
        if (arrival > site.Close || leg == double.PositiveInfinity)
            return false;
        var start = Math.Max(arrival, site.Open);
        var home = model.Length(stop, route.End);
        if (start + site.Service + home * route.Pace > duty.Until)
            return false;
        if ((route.Length - link.LegOut + leg + home) * route.Pace + serviceSoFar + site.Service > duty.MaxDuration)
            return false;
        (prospect.Leg, prospect.Home, prospect.Out, prospect.IsFirst) = (
            leg * perUnit,
            link.LegOut * perUnit,
            model.Length(route.Start, stop) * perUnit,
            last == route.Start
        );
        prospect.Arrival = arrival - now;
        prospect.Start = start - now;
        prospect.Close = Math.Max(start, Math.Min(site.Close, trails.Dusk)) - now;
        prospect.Utilisation = double.IsFinite(route.DropRoom)
            ? 1 - (route.DropRoom - site.Drop) / duty.Capacity[0]
            : 1;
        prospect.TimesLeftOut = timesLeftOut?[stop] ?? 0;
        return true;
    }
}
