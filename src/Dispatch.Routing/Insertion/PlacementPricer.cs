using System.Runtime.CompilerServices;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Insertion;

/// <summary>Prices placements exactly by walking their routes, and carries out the one that is chosen.</summary>
internal sealed class PlacementPricer(RouteModel model, RouteEditor editor)
{
    /// <summary>A placement adds at most a pickup, a delivery and a reload.</summary>
    private const int MostNodesAdded = 3;

    private int[] buffer = new int[64];

    /// <summary>
    /// Walks the shortlist in order, until its estimates pass the best exact cost or <paramref name="walks"/> of its
    /// places have proved possible.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ChooseBest(int node, Shortlist shortlist, int walks, ref Placement best)
    {
        foreach (var candidate in shortlist.Items)
        {
            if (candidate.Cost >= best.Cost || walks == 0)
                break;
            var index = model.Links[candidate.After].Route;
            if (NeedsTrafficCheck(node, candidate) && !IsOnTimeInTraffic(node, candidate.After, index))
                continue;

            var priceBefore = model.Routes[index].Price;
            var price = PriceWith(node, candidate, index, priceBefore.Violation);
            if (!price.IsPossible)
                continue;

            walks--;
            var cost = price.Cost - priceBefore.Cost + model.MoveCost(model.Sites[node], index);
            if (cost < best.Cost)
                best = candidate with { Cost = cost, Price = price };
        }
    }

    /// <summary>
    /// Tries a committed order in a route, however late that makes it. A place becomes the best if it adds less to the
    /// route's price than <paramref name="leastIncrease"/>.
    /// </summary>
    public void Force(int node, int index, ref Placement best, ref Price leastIncrease)
    {
        var mayReload = model.Sites[node].Role == Role.Drop && SpareReload(index) >= 0;
        var placements = new ForcedPlacements(model, node, index, mayReload);
        foreach (var candidate in placements.Promising())
            KeepIfLeast(node, candidate, index, ref best, ref leastIncrease);

        foreach (var candidate in placements.LastResorts())
        {
            if (best.IsFound)
                break;
            KeepIfLeast(node, candidate, index, ref best, ref leastIncrease);
        }
    }

    /// <summary>Puts an order into its route. If it returns false, the edit must be undone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Apply(int node, in Placement placement)
    {
        var index = model.Links[placement.After].Route;
        if (!model.Routes[index].IsWalked)
        {
            var isInserted = editor.Insert(node, placement.After);
            return editor.Reprice(index) && isInserted;
        }

        // A leg that exists only between these steps may be forbidden.
        // That does not matter, since the walk has priced the result.
        editor.Insert(node, placement.After);
        var delivery = model.Sites[node].Partner;
        if (delivery >= 0)
            editor.Insert(delivery, placement.DeliveryAfter == placement.After ? node : placement.DeliveryAfter);
        if (placement.Reloading != Reloading.None)
            editor.Insert(SpareReload(index), placement.Reloading == Reloading.Before ? placement.After : node);
        return editor.Reprice(index, placement.Price);
    }

    /// <summary>A reload node of this route that is not in it, or -1.</summary>
    public int SpareReload(int index)
    {
        var duty = model.Duties[index];
        foreach (var reload in duty.Reloads)
        {
            if (!model.IsPlaced(reload) && duty.CanReload)
                return reload;
        }
        return -1;
    }

    private void KeepIfLeast(int node, in Placement candidate, int index, ref Placement best, ref Price leastIncrease)
    {
        var priceBefore = model.Routes[index].Price;
        var allowed = Math.Min(Price.AnyViolation, priceBefore.Violation + Math.Max(0, leastIncrease.Violation));
        var price = PriceWith(node, candidate, index, allowed);
        var increase = price - priceBefore;
        if (price.IsPossible && increase.IsBelow(leastIncrease))
        {
            best = candidate with { Cost = increase.Cost, Price = price };
            leastIncrease = increase;
        }
    }

    /// <summary>The screen assumes the fastest speeds. For a single stop, two timed legs can save a walk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool NeedsTrafficCheck(int node, in Placement placement) =>
        model.Network.VariesWithTime && !model.Sites[node].IsShipment && placement.Reloading == Reloading.None;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsOnTimeInTraffic(int node, int after, int index)
    {
        var sites = model.Sites;
        ref readonly var site = ref sites[node];
        ref readonly var link = ref model.Links[after];
        var pace = model.Duties[index].Pace;

        var secondsIn = model.Length(after, node) * pace;
        var arrival = editor.Timer.Arrival(sites[after].Point, site.Point, secondsIn, link.Leave);
        if (!(arrival <= site.Close))
            return false;
        if (!model.IsTimed)
            return true;

        var leave = Math.Max(arrival, site.Open) + site.Service;
        var secondsOut = model.Length(node, link.Next) * pace;
        var nextArrival = editor.Timer.Arrival(site.Point, sites[link.Next].Point, secondsOut, leave);
        return nextArrival <= model.Links[link.Next].Latest;
    }

    /// <summary>The price that a route would have with the order in it. The route itself is not changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Price PriceWith(int node, in Placement placement, int index, double allowedViolation)
    {
        ref readonly var route = ref model.Routes[index];
        if (buffer.Length < route.Count + MostNodesAdded)
            buffer = new int[2 * route.Count + MostNodesAdded];

        var nodes = buffer;
        var links = model.Links;
        var delivery = model.Sites[node].Partner;
        var count = 0;
        for (var current = route.Start; current != route.End; current = links[current].Next)
        {
            if (current != route.Start)
                nodes[count++] = current;
            if (current == placement.After)
            {
                if (placement.Reloading == Reloading.Before)
                    nodes[count++] = SpareReload(index);
                nodes[count++] = node;
                if (placement.Reloading == Reloading.After)
                    nodes[count++] = SpareReload(index);
            }
            if (delivery >= 0 && current == placement.DeliveryAfter)
                nodes[count++] = delivery;
        }
        return editor.Walker.Evaluate(index, nodes.AsSpan(0, count), allowedViolation);
    }
}
