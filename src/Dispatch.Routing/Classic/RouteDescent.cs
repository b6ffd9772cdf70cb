using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony.Classic;
using Dispatch.Routing.Model;
using Dispatch.Routing.Search;

namespace Dispatch.Routing.Classic;

/// <summary>
/// The classic colonies' local searches on the model's solution. Length screens a move, and a walk under every rule
/// decides it.
/// </summary>
internal sealed class RouteDescent(RouteModel model, FocusedAnt focusedAnt)
{
    /// <summary>CROSS exchange tries this many neighbours of a stop.</summary>
    private const int Neighbours = 12;
    private const int LongestSegment = 3;
    private const double LeastGain = 1e-7;

    public void Run(RouteLocalSearch search, AntColony colony)
    {
        if (search == RouteLocalSearch.FocusedAnts)
            RunFocusedAnts(colony);
        else
            RunMoves(usesCross: search == RouteLocalSearch.Cross, colony);
    }

    private void RunFocusedAnts(AntColony colony)
    {
        RouteOwnership.Assign(model, [focusedAnt], focusedAnt.Rng);
        foreach (var stop in model.Graph.Members)
        {
            if (colony.IsOver)
                return;
            focusedAnt.Run(stop, 0);
        }
    }

    /// <summary>Tries the moves at every stop, until a whole pass gains nothing.</summary>
    private void RunMoves(bool usesCross, AntColony colony)
    {
        var mayReorder = new bool[model.RouteSlots];
        foreach (var route in model.RoutesInUse)
            mayReorder[route] = MayReorder(route);

        bool hasGained;
        do
        {
            hasGained = false;
            foreach (var stop in model.Graph.Members)
            {
                if (colony.IsOver)
                    return;
                var route = model.Links[stop].Route;
                if (route < 0 || !mayReorder[route])
                    continue;

                hasGained |= TryTwoOpt(stop);
                if (usesCross)
                    hasGained |= TryTwoOptStar(stop, mayReorder) || TryCrossExchange(stop, mayReorder);
            }
        } while (hasGained);
    }

    /// <summary>Shipments, reloads and pins depend on the order of stops, which these moves do not look at.</summary>
    private bool MayReorder(int route) =>
        model.Sequence(route).TrueForAll(node => model.Stops[node] is { IsCommitted: false, Job.IsShipment: false });

    /// <summary>2-opt: reverses a path that starts at <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryTwoOpt(int first)
    {
        var links = model.Links;
        var route = links[first].Route;
        var before = links[first].Previous;

        var count = 1;
        for (var last = links[first].Next; last != model.Routes[route].End; last = links[last].Next)
        {
            count++;
            var added = model.Length(before, last) + model.Length(first, links[last].Next);
            var change = added - links[before].LegOut - links[last].LegOut;
            if (change < -LeastGain && TryReversing(route, first, count))
                return true;
        }
        return false;
    }

    private bool TryReversing(int route, int first, int count)
    {
        var nodes = model.Sequence(route);
        nodes.Reverse(nodes.IndexOf(first), count);
        return TryRoutes(route, nodes, route, nodes);
    }

    /// <summary>2-opt*: swaps the tails of the stop's route and of a neighbour's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTwoOptStar(int stop, bool[] mayReorder)
    {
        if (!focusedAnt.TwoOptStar.Try(stop, leads: true, -LeastGain))
            return false;

        // The other route's tail may have brought a shipment along.
        foreach (var touched in focusedAnt.Editor.Journal.TouchedRoutes)
            mayReorder[touched.Route] = MayReorder(touched.Route);
        return true;
    }

    /// <summary>
    /// CROSS exchange: a segment that starts at a neighbour moves to just before or after <paramref name="stop"/>, and
    /// changes places with the segment there, which may be empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryCrossExchange(int stop, bool[] mayReorder)
    {
        var row = model.Graph.Row(stop);
        foreach (var edge in row[..Math.Min(row.Length, Neighbours)])
        {
            var otherRoute = model.Links[edge.To].Route;
            if (otherRoute < 0 || !mayReorder[otherRoute])
                continue;
            if (TryTaking(stop, edge.To) || TryTaking(model.Links[stop].Previous, edge.To))
                return true;
        }
        return false;
    }

    /// <summary>
    /// Tries putting each short segment that starts at <paramref name="first"/> straight after
    /// <paramref name="anchor"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryTaking(int anchor, int first)
    {
        var links = model.Links;
        var sites = model.Sites;
        var before = links[first].Previous;
        if (anchor == before)
            return false;

        var route = links[anchor].Route;
        var leg = model.Length(anchor, first);
        var checksWindow = route != links[first].Route && model.IsTimed;
        if (checksWindow && links[anchor].Leave + leg * model.Routes[route].Pace > sites[first].Close)
            return false;

        var changeAtStart = leg - links[anchor].LegOut - links[before].LegOut;
        double load = 0;
        var last = first;
        for (var count = 1; count <= LongestSegment && sites[last].IsStop && last != anchor; count++)
        {
            load += sites[last].Drop;
            if (TryGivingBack(anchor, new Segment(first, last, count, load), changeAtStart))
                return true;
            last = links[last].Next;
        }
        return false;
    }

    /// <summary>
    /// Tries each short segment after <paramref name="anchor"/> in exchange for the one that is taken. Within one route
    /// nothing is given back, which makes the move an Or-opt.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryGivingBack(int anchor, Segment taken, double changeAtStart)
    {
        var links = model.Links;
        var route = links[anchor].Route;
        var otherRoute = links[taken.First].Route;
        var before = links[taken.First].Previous;
        var after = links[taken.Last].Next;
        var firstGiven = links[anchor].Next;
        var mostGiven = route == otherRoute ? 0 : LongestSegment;

        var givenLoad = 0.0;
        var lastGiven = anchor;
        for (var given = 0; given <= mostGiven; given++)
        {
            if (given > 0)
            {
                lastGiven = links[lastGiven].Next;
                if (!model.Sites[lastGiven].IsStop)
                    break;
                givenLoad += model.Sites[lastGiven].Drop;
            }
            if (route != otherRoute && Overloads(route, otherRoute, taken.Load - givenLoad))
                continue;

            var changeAtGap =
                given == 0
                    ? model.Length(before, after)
                    : model.Length(before, firstGiven) + model.Length(lastGiven, after) - links[lastGiven].LegOut;
            var legOnward = model.Length(taken.Last, links[lastGiven].Next);
            var change = changeAtStart + changeAtGap + legOnward - links[taken.Last].LegOut;
            var emptiesRoute = given == 0 && taken.Count == model.Routes[otherRoute].Count;
            if ((change < -LeastGain || emptiesRoute) && TrySwapping(anchor, given, taken.First, taken.Count))
                return true;
        }
        return false;
    }

    /// <summary>
    /// One of the routes has no capacity for moving this load, which may be negative, from the other route.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Overloads(int route, int otherRoute, double movedLoad) =>
        movedLoad > model.Routes[route].DropCapacityLeft || -movedLoad > model.Routes[otherRoute].DropCapacityLeft;

    private bool TrySwapping(int anchor, int givenCount, int firstTaken, int takenCount)
    {
        var route = model.Links[anchor].Route;
        var otherRoute = model.Links[firstTaken].Route;
        var nodes = model.Sequence(route);
        var otherNodes = route == otherRoute ? nodes : model.Sequence(otherRoute);

        var takenAt = otherNodes.IndexOf(firstTaken);
        var taken = otherNodes.GetRange(takenAt, takenCount);
        otherNodes.RemoveRange(takenAt, takenCount);

        var givenAt = nodes.IndexOf(anchor) + 1;
        var given = nodes.GetRange(givenAt, givenCount);
        nodes.RemoveRange(givenAt, givenCount);

        nodes.InsertRange(givenAt, taken);
        otherNodes.InsertRange(takenAt, given);
        return taken.TrueForAll(node => model.Allows(route, node))
            && given.TrueForAll(node => model.Allows(otherRoute, node))
            && TryRoutes(route, nodes, otherRoute, otherNodes);
    }

    /// <summary>
    /// Gives two routes, which may be the same, these nodes if that is an improvement under every rule.
    /// </summary>
    private bool TryRoutes(int route, List<int> nodes, int otherRoute, List<int> otherNodes)
    {
        var change = ChangeOfScore(route, nodes);
        if (route != otherRoute && change.Cost < double.PositiveInfinity)
            change += ChangeOfScore(otherRoute, otherNodes);
        var improves = change.Cost < double.PositiveInfinity && change.IsBelow(-LeastGain);
        if (!improves)
            return false;

        focusedAnt.Editor.Load(route, CollectionsMarshal.AsSpan(nodes));
        if (route != otherRoute)
            focusedAnt.Editor.Load(otherRoute, CollectionsMarshal.AsSpan(otherNodes));
        return true;
    }

    private Score ChangeOfScore(int route, List<int> nodes)
    {
        ref readonly var state = ref model.Routes[route];
        var change = focusedAnt.Editor.Walker.Evaluate(route, CollectionsMarshal.AsSpan(nodes), 0) - state.Price;

        var cost = change.Cost;
        foreach (var node in nodes)
        {
            cost += model.MoveCost(model.Sites[node], route);
            cost -= model.MoveCost(model.Sites[node], model.Links[node].Route);
        }

        var vehicles = state.CountsAsVehicle && nodes.Count == 0 ? -1 : 0;
        return new Score(change.Violation, 0, vehicles, cost);
    }

    /// <summary>Consecutive stops of a route, and the load that is delivered to them.</summary>
    private readonly record struct Segment(int First, int Last, int Count, double Load);
}
