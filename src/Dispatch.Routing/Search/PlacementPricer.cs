using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>Prices placements exactly by walking their routes, and carries out the one that is chosen.</summary>
internal sealed class PlacementPricer(RouteModel model, RouteEditor editor)
{
    private int[] buffer = new int[64];

    /// <summary>Walks the shortlist in order, until its estimates pass the best exact cost or <paramref name="enough"/> walks have succeeded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(int node, Shortlist shortlist, int enough, ref Placement best)
    {
        foreach (var candidate in shortlist.Items)
        {
            if (candidate.Cost >= best.Cost || enough == 0)
                break;
            var index = model.Links[candidate.After].Route;
            if (
                model.Network.VariesWithTime
                && model.Sites[node].Partner < 0
                && candidate.Reloading == Reloading.None
                && !IsOnTimeInTraffic(node, candidate.After, index)
            )
                continue;
            var before = model.Routes[index].Price;
            var price = Walk(node, candidate, index, before.Violation);
            if (!price.IsPossible)
                continue;
            enough--;
            var cost = price.Cost - before.Cost + model.MoveCost(model.Sites[node], index);
            if (cost < best.Cost)
                best = candidate with { Cost = cost, Price = price };
        }
    }

    /// <summary>Tries a committed order everywhere in a route, however late that makes it. <paramref name="harm"/> is the least change in price so far.</summary>
    public void Force(int node, int index, ref Placement best, ref Price harm)
    {
        var links = model.Links;
        var route = model.Routes[index];
        var variants =
            model.Sites[node].Role == Role.Drop && SpareReload(index) >= 0 ? Reloading.After : Reloading.None;
        for (var after = route.Start; after != route.End; after = links[after].Next)
        {
            for (
                var second = after;
                second != route.End;
                second = model.Sites[node].Partner < 0 ? route.End : links[second].Next
            )
            {
                for (var reloading = Reloading.None; reloading <= variants; reloading++)
                {
                    var candidate = new Placement
                    {
                        After = after,
                        DeliveryAfter = second,
                        Reloading = reloading,
                    };
                    var price = Walk(
                        node,
                        candidate,
                        index,
                        Math.Min(double.MaxValue, route.Price.Violation + Math.Max(0, harm.Violation))
                    );
                    if (price.IsPossible && (price - route.Price).IsBelow(harm))
                    {
                        best = candidate with { Cost = price.Cost - route.Price.Cost, Price = price };
                        harm = price - route.Price;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Apply(int node, in Placement placement)
    {
        var index = model.Links[placement.After].Route;
        if (!model.Routes[index].Walked)
            return editor.Insert(node, placement.After) & editor.Reprice(index);
        // A leg that exists only between these steps may be forbidden. The walk has priced the result, so that does not matter.
        editor.Insert(node, placement.After);
        if (model.Sites[node].Partner is >= 0 and var delivery)
            editor.Insert(delivery, placement.DeliveryAfter == placement.After ? node : placement.DeliveryAfter);
        if (placement.Reloading != Reloading.None)
            editor.Insert(SpareReload(index), placement.Reloading == Reloading.Before ? placement.After : node);
        return editor.Reprice(index, placement.Price);
    }

    /// <summary>A reload node of this route that is not in it, or -1.</summary>
    public int SpareReload(int index)
    {
        foreach (var reload in model.Duties[index].Reloads)
        {
            if (model.Links[reload].Route < 0 && model.Duties[index].CanReload)
                return reload;
        }
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsOnTimeInTraffic(int node, int after, int index)
    {
        var next = model.Links[after].Next;
        var pace = model.Duties[index].Pace;
        ref readonly var site = ref model.Sites[node];
        var arrival = editor.Timer.Arrival(
            model.Sites[after].Point,
            site.Point,
            model.Length(after, node) * pace,
            model.Links[after].Leave
        );
        return arrival <= site.Close
            && (
                !model.Timed
                || editor.Timer.Arrival(
                    site.Point,
                    model.Sites[next].Point,
                    model.Length(node, next) * pace,
                    Math.Max(arrival, site.Open) + site.Service
                ) <= model.Links[next].Latest
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Price Walk(int node, in Placement placement, int index, double allowed)
    {
        ref readonly var route = ref model.Routes[index];
        if (buffer.Length < route.Count + 3)
            buffer = new int[2 * route.Count + 3];
        var nodes = buffer;
        var links = model.Links;
        var delivery = model.Sites[node].Partner;
        var count = 0;
        for (var at = route.Start; at != route.End; at = links[at].Next)
        {
            if (at != route.Start)
                nodes[count++] = at;
            if (at == placement.After)
            {
                if (placement.Reloading == Reloading.Before)
                    nodes[count++] = SpareReload(index);
                nodes[count++] = node;
                if (placement.Reloading == Reloading.After)
                    nodes[count++] = SpareReload(index);
            }
            if (delivery >= 0 && at == placement.DeliveryAfter)
                nodes[count++] = delivery;
        }
        return editor.Walker.Price(index, nodes.AsSpan(0, count), allowed);
    }
}
