using System.Runtime.InteropServices;

namespace Dispatch.Routing;

/// <summary>Makes the solution valid again after a change: drops what no longer fits, and places what is waiting.</summary>
internal sealed class Repairer(RouteModel model, FocusedAnt tools)
{
    private const int MostExactInsertions = 100;
    private const int RetriesWhenNothingFreed = 16;
    private const int AntsForAnOrder = 40;
    private const int MostAnts = 400;
    private const int SpareReloads = 2;
    private const int FleetsTriedForChains = 8;
    private readonly Chainer chainer = new(model, tools.Editor);
    private int retryCursor;

    /// <summary>Makes <paramref name="nodes"/> the route, less the orders that it can no longer serve. Returns whether it dropped any.</summary>
    public bool Refit(int index, List<int> nodes)
    {
        var editor = tools.Editor;
        nodes.RemoveAll(node =>
            model.Sites[node].IsStop
                ? !model.Allows(index, node) && Unplace(node)
                : !model.Duties[index].CanReload && Unplace(node)
        );
        PutPinsInPlace(nodes);
        var count = nodes.Count;
        if (!editor.Load(index, CollectionsMarshal.AsSpan(nodes)) || model.Routes[index].Price.Violation > 0)
        {
            var kept = Keep(index, nodes);
            foreach (var node in nodes.Except(kept))
                Unplace(node);
            editor.Load(index, CollectionsMarshal.AsSpan(nodes = kept));
        }
        editor.DropSpareReloads(index);
        StockReloads(index);
        return nodes.Count < count;
    }

    /// <summary>Tries each of <paramref name="urgent"/>, and a few of the orders that have been tried before.</summary>
    public void Place(List<int> urgent, List<int> triedBefore)
    {
        for (var retry = 0; retry < Math.Min(RetriesWhenNothingFreed, triedBefore.Count); retry++)
            urgent.Add(triedBefore[retryCursor = (retryCursor + 1) % triedBefore.Count]);
        var depot = model.Fleets.Length > 0 ? model.Routes[model.Fleets[0][0]].Start : -1;
        if (depot < 0)
            return;
        if (urgent.Count > MostExactInsertions)
            StartBySavings(urgent);
        // Far stops first: they lay out the routes, and near ones then lie on the way.
        var queue = new Queue<int>(
            urgent.OrderByDescending(node =>
                (model.Stops[node].Absence.Violation, model.Stops[node].Absence.Missing, model.Length(depot, node))
            )
        );
        var exact = queue.Count <= MostExactInsertions;
        tools.Inserter.OpeningDiscount = 0;
        tools.Inserter.IsEagerToOpen = true;
        while (queue.TryDequeue(out var node))
        {
            if (model.Links[node].Route < 0 && !Insert(node, exact) && model.Stops[node].IsCommitted)
                Commit(node, queue);
        }
        urgent.RemoveAll(node => model.Links[node].Route >= 0);
        for (var fleet = 0; fleet < Math.Min(FleetsTriedForChains, model.Fleets.Length) && urgent.Count > 1; fleet++)
        {
            while (
                tools.Inserter.EmptyRoute(fleet) is >= 0 and var index
                && chainer.Find(index, urgent.Distinct()) is { } chain
                && !Refit(index, chain)
            )
                urgent.RemoveAll(chain.Contains);
        }
        model.HasViolation = model.Total().Violation > 0;
    }

    /// <summary>Sends a few ants to make room for orders that must be served, keeping only what serves more or more important ones.</summary>
    public void MakeRoom(IEnumerable<int> orders)
    {
        var left = MostAnts;
        foreach (var node in orders)
        {
            for (var ant = 0; ant < AntsForAnOrder && left > 0 && model.Links[node].Route < 0; ant++, left--)
            {
                if (!tools.Run(node, double.NegativeInfinity))
                    continue;
                foreach (var touched in tools.Editor.Journal.TouchedRoutes)
                    model.Duties[touched.Route].Changed = true;
            }
        }
    }

    /// <summary>Fills idle vehicles of the commonest kind, when most of the plan is still to be made.</summary>
    private void StartBySavings(List<int> waiting)
    {
        var idle = Array.FindAll(model.Fleets.MaxBy(fleet => fleet.Length)!, index =>
            model.Routes[index].Count == 0 && !model.Routes[index].Picky
        );
        var stops = waiting
            .FindAll(node =>
                model.Sites[node].Partner < 0 && model.Stops[node] is { IsCommitted: false, IsOptional: false }
            )
            .Distinct()
            .ToList();
        if (2 * idle.Length < model.RouteSlots || 2 * stops.Count < model.Graph.Members.Length)
            return;
        var routes = new Savings(model, idle[0]).Build(stops);
        // With too few vehicles, insertion chooses better whom to leave out.
        if (routes.Count > idle.Length && stops.Exists(node => model.Stops[node].Job.Order.Priority > 0))
            return;
        foreach (var (index, nodes) in idle.Zip(routes))
            Refit(index, nodes);
    }

    private bool Insert(int node, bool exact)
    {
        var inserter = tools.Inserter;
        var stop = model.Stops[node];
        var limit = stop.IsOptional ? stop.Absence.Cost : double.PositiveInfinity;
        tools.Editor.Begin();
        var isNearby =
            !exact
            && !stop.IsCommitted
            && inserter.FindNearby(node, limit, [], blink: 0)
            && model.Routes[model.Links[inserter.Best.After].Route].Count > 0;
        if (!isNearby && !inserter.FindAnywhere(node, limit, force: false))
            return false;
        var index = model.Links[inserter.Best.After].Route;
        if (!inserter.Apply(node))
        {
            tools.Editor.Journal.Undo();
            return false;
        }
        model.Duties[index].Changed = true;
        tools.Editor.DropSpareReloads(index);
        StockReloads(index);
        return true;
    }

    /// <summary>Places a committed order that fits nowhere as things stand. The vehicle's other orders make way, and queue up again if they must.</summary>
    private void Commit(int node, Queue<int> queue)
    {
        var routes = model
            .RoutesInUse.Where(index => model.Allows(index, node))
            .ToDictionary(index => index, model.Sequence);
        foreach (var (index, nodes) in routes)
        {
            foreach (var other in nodes)
                Unplace(other);
            Refit(index, nodes.FindAll(other => model.Stops[other]?.IsCommitted != false));
        }
        tools.Editor.Begin();
        if (tools.Inserter.FindAnywhere(node, double.PositiveInfinity, force: true))
            tools.Inserter.Apply(node);
        foreach (var (index, nodes) in routes)
        {
            // Each loose stop goes back behind the stop that it used to follow.
            var merged = model.Sequence(index);
            var at = 0;
            foreach (var other in nodes)
            {
                if (merged.IndexOf(other) is >= 0 and var kept)
                    at = kept + 1;
                else if (model.Stops[other]?.IsCommitted != true)
                    merged.Insert(at++, other);
            }
            Refit(index, merged);
            foreach (
                var other in nodes.Where(other =>
                    model.Links[other].Route < 0
                    && model.Stops[other]?.IsCommitted == false
                    && model.Lead(other) == other
                )
            )
                queue.Enqueue(other);
        }
    }

    /// <summary>The committed stops, and as many others in turn as add nothing to the harm. Nothing, if even the former are impossible.</summary>
    private List<int> Keep(int index, List<int> nodes)
    {
        HashSet<int> kept = [.. nodes.Where(node => model.Stops[node]?.IsCommitted != false)];
        var harm = PriceOfKept(double.MaxValue);
        // With nothing committed, reloads alone must not make an idle vehicle late.
        if (!harm.IsPossible || !kept.Any(node => model.Sites[node].IsStop))
            harm = tools.Editor.Walker.Price(index, [], double.MaxValue);
        if (!PriceOfKept(harm.Violation).IsPossible)
            kept.Clear();
        foreach (var node in nodes.Where(node => model.Stops[node]?.IsCommitted == false && model.Lead(node) == node))
        {
            int[] stops = model.Sites[node].Partner >= 0 ? [node, model.Sites[node].Partner] : [node];
            kept.UnionWith(stops);
            if (PriceOfKept(harm.Violation) is { IsPossible: true } price)
                harm = price;
            else
                kept.ExceptWith(stops);
        }
        return nodes.FindAll(kept.Contains);

        Price PriceOfKept(double allowed) =>
            tools.Editor.Walker.Price(index, CollectionsMarshal.AsSpan(nodes.FindAll(kept.Contains)), allowed);
    }

    private void PutPinsInPlace(List<int> nodes)
    {
        var pinned = nodes.FindAll(node => model.Stops[node]?.Position >= 0);
        nodes.RemoveAll(pinned.Contains);
        foreach (var node in pinned.OrderBy(node => model.Stops[node].Position))
        {
            var at = 0;
            var delivery = model.Sites[node].Partner;
            var deliveryWasAt = delivery < 0 ? -1 : nodes.IndexOf(delivery);
            nodes.Remove(delivery);
            for (var served = 0; at < nodes.Count && served < model.Stops[node].Position; at++)
                served += model.Sites[nodes[at]].IsStop ? 1 : 0;
            while (
                at < nodes.Count
                && model.Sites[nodes[at]].Role == Role.Reload
                && model.Sites[node].Role == Role.Drop
                && !model.Stops[node].Job.Reserved
            )
                at++;
            nodes.Insert(at, node);
            if (delivery >= 0)
                nodes.Insert(Math.Max(at + 1, Math.Min(nodes.Count, deliveryWasAt + 1)), delivery);
        }
    }

    private bool Unplace(int node)
    {
        model.Links[node].Route = RouteModel.Unplaced;
        return true;
    }

    /// <summary>Ants allocate nothing, so the reload nodes that they might use are made beforehand.</summary>
    private void StockReloads(int index)
    {
        var duty = model.Duties[index];
        for (
            var spare = duty.Reloads.Count(node => model.Links[node].Route < 0);
            duty.CanReload && spare < SpareReloads;
            spare++
        )
            duty.Reloads.Add(model.AddNode(duty.ReloadSite()));
    }
}
