using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>The classic colonies' local searches on the model's solution. Length screens a move, and a walk under every rule decides it.</summary>
internal sealed class RouteDescent(RouteModel model, FocusedAnt tools)
{
    private const int Neighbours = 12;
    private const int LongestSegment = 3;
    private const double LeastGain = 1e-7;

    public void Run(RoutePolish polish, AntColony colony)
    {
        var isFree = new bool[model.RouteSlots];
        foreach (var index in model.RoutesInUse)
            isFree[index] = IsFree(index);
        if (polish == RoutePolish.FocusedAnts)
            Territories.Share(model, [tools], tools.Rng);
        for (var gained = true; gained; )
        {
            gained = false;
            foreach (var node in model.Graph.Members)
            {
                if (colony.IsOver)
                    return;
                if (polish == RoutePolish.FocusedAnts)
                    tools.Run(node, 0);
                else if (model.Links[node].Route is >= 0 and var index && isFree[index])
                    gained |= Reverse(node) | (polish == RoutePolish.Cross && Cross(node, isFree));
            }
        }
    }

    /// <summary>Shipments, reloads and pins depend on the order of stops, which these moves do not look at.</summary>
    private bool IsFree(int index) =>
        model.Sequence(index).TrueForAll(node => model.Stops[node] is { IsCommitted: false, Job.IsShipment: false });

    /// <summary>2-opt: reverses a path that starts at <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Reverse(int first)
    {
        var links = model.Links;
        var index = links[first].Route;
        var before = links[first].Previous;
        for (int last = links[first].Next, count = 2; last != model.Routes[index].End; last = links[last].Next, count++)
        {
            if (
                !(
                    model.Length(before, last)
                        + model.Length(first, links[last].Next)
                        - links[before].LegOut
                        - links[last].LegOut
                    < -LeastGain
                )
            )
                continue;
            var nodes = model.Sequence(index);
            nodes.Reverse(nodes.IndexOf(first), count);
            if (TryRoutes(index, nodes, index, nodes))
                return true;
        }
        return false;
    }

    /// <summary>CROSS exchange: a segment that starts at a neighbour changes places with one, maybe empty, just before or after <paramref name="stop"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Cross(int stop, bool[] isFree)
    {
        if (tools.Crossing.Try(stop, leads: true, -LeastGain))
        {
            // The other route's tail may have brought a shipment along.
            foreach (var touched in tools.Editor.Journal.TouchedRoutes)
                isFree[touched.Route] = IsFree(touched.Route);
            return true;
        }
        var row = model.Graph.Row(stop);
        foreach (var edge in row[..Math.Min(row.Length, Neighbours)])
        {
            if (
                model.Links[edge.To].Route is >= 0 and var other
                && isFree[other]
                && (Exchange(stop, edge.To) || Exchange(model.Links[stop].Previous, edge.To))
            )
                return true;
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Exchange(int anchor, int first)
    {
        var links = model.Links;
        var sites = model.Sites;
        int here = links[anchor].Route;
        int there = links[first].Route;
        int before = links[first].Previous;
        int own = links[anchor].Next;
        var opening = model.Length(anchor, first) - links[anchor].LegOut - links[before].LegOut;
        if (
            anchor == before
            || (
                here != there
                && model.Timed
                && links[anchor].Leave + model.Length(anchor, first) * model.Routes[here].Pace > sites[first].Close
            )
        )
            return false;
        double taken = 0;
        for (
            int last = first, takes = 1;
            takes <= LongestSegment && sites[last].IsStop && last != anchor;
            last = links[last].Next, takes++
        )
        {
            var after = links[last].Next;
            var given = 0.0;
            taken += sites[last].Drop;
            for (
                int end = anchor, gives = 0;
                gives <= (here == there ? 0 : LongestSegment) && (gives == 0 || sites[end].IsStop);
                end = links[end].Next, gives++
            )
            {
                given += gives == 0 ? 0 : sites[end].Drop;
                if (
                    here != there
                    && (taken - given > model.Routes[here].DropRoom || given - taken > model.Routes[there].DropRoom)
                )
                    continue;
                var closing =
                    gives == 0
                        ? model.Length(before, after)
                        : model.Length(before, own) + model.Length(end, after) - links[end].LegOut;
                var change = opening + closing + model.Length(last, links[end].Next) - links[last].LegOut;
                var emptiesRoute = gives == 0 && takes == model.Routes[there].Count;
                if ((change < -LeastGain || emptiesRoute) && Swap(anchor, gives, first, takes))
                    return true;
            }
        }
        return false;
    }

    private bool Swap(int anchor, int gives, int first, int takes)
    {
        int here = model.Links[anchor].Route;
        int there = model.Links[first].Route;
        var ours = model.Sequence(here);
        var theirs = here == there ? ours : model.Sequence(there);
        var from = theirs.IndexOf(first);
        var taken = theirs.GetRange(from, takes);
        theirs.RemoveRange(from, takes);
        var to = ours.IndexOf(anchor) + 1;
        var given = ours.GetRange(to, gives);
        ours.RemoveRange(to, gives);
        ours.InsertRange(to, taken);
        theirs.InsertRange(from, given);
        return taken.TrueForAll(node => model.Allows(here, node))
            && given.TrueForAll(node => model.Allows(there, node))
            && TryRoutes(here, ours, there, theirs);
    }

    private bool TryRoutes(int here, List<int> ours, int there, List<int> theirs)
    {
        var change = Change(here, ours);
        if (here != there && change.Cost < double.PositiveInfinity)
            change += Change(there, theirs);
        if (!(change.Cost < double.PositiveInfinity && change.IsBelow(-LeastGain)))
            return false;
        tools.Editor.Load(here, CollectionsMarshal.AsSpan(ours));
        if (here != there)
            tools.Editor.Load(there, CollectionsMarshal.AsSpan(theirs));
        return true;
    }

    private Score Change(int index, List<int> nodes)
    {
        ref readonly var route = ref model.Routes[index];
        var change = tools.Editor.Walker.Price(index, CollectionsMarshal.AsSpan(nodes), 0) - route.Price;
        foreach (var node in nodes)
            change = change with
            {
                Cost =
                    change.Cost
                    + model.MoveCost(model.Sites[node], index)
                    - model.MoveCost(model.Sites[node], model.Links[node].Route),
            };
        return new Score(change.Violation, 0, route.Counted && nodes.Count == 0 ? -1 : 0, change.Cost);
    }
}
