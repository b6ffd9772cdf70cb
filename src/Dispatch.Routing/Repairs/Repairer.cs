using Dispatch.Routing.Editing;
using Dispatch.Routing.Insertion;
using Dispatch.Routing.Model;
using Dispatch.Routing.Search;

namespace Dispatch.Routing.Repairs;

/// <summary>
/// Finds places for the orders that wait after a change. It builds the first plan too, in which every order waits.
/// </summary>
internal sealed class Repairer(RouteModel model, FocusedAnt ant, RouteRefitter refitter)
{
    /// <summary>With more orders than this to place, all routes are searched only if no near one will do.</summary>
    private const int MostFullSearches = 100;

    /// <summary>How many of the orders that were tried before get another try, in turn.</summary>
    private const int RetriesInARepair = 16;

    private const int VehicleTypesTriedForChains = 8;

    // The effort of making room for orders that found no place.
    private const int MostAntsForAnOrder = 40;
    private const int MostAntsInAll = 400;

    private readonly RouteEditor editor = ant.Editor;
    private readonly Inserter inserter = ant.Inserter;
    private readonly ChainFinder chainFinder = new(model, ant.Editor);
    private int lastRetried;

    /// <summary>Tries each of <paramref name="orders"/>, and a few that were tried before. It edits the list.</summary>
    public void Place(List<int> orders, List<int> triedBefore)
    {
        AddRetries(orders, triedBefore);
        if (model.VehicleTypes.Length == 0)
            return;

        if (orders.Count > MostFullSearches)
            BuildRoutesBySavings(orders);
        InsertOneByOne(orders);
        orders.RemoveAll(model.IsPlaced);
        BuildRoutesFromChains(orders);

        model.HasViolation = model.TotalScore().Violation > 0;
    }

    /// <summary>
    /// Sends a few ants to make room for orders that must be served. A change stays only if it gains in what counts
    /// before cost, as by serving more orders or more important ones.
    /// </summary>
    public void MakeRoom(IEnumerable<int> orders)
    {
        var antsLeft = MostAntsInAll;
        foreach (var node in orders)
        {
            for (var sent = 0; sent < MostAntsForAnOrder && antsLeft > 0 && !model.IsPlaced(node); sent++)
            {
                antsLeft--;
                if (!ant.Run(node, tolerance: double.NegativeInfinity))
                    continue;
                foreach (var touched in editor.Journal.TouchedRoutes)
                    model.Duties[touched.Route].HasChanged = true;
            }
        }
    }

    private void AddRetries(List<int> orders, List<int> triedBefore)
    {
        for (var retry = 0; retry < Math.Min(RetriesInARepair, triedBefore.Count); retry++)
        {
            lastRetried = (lastRetried + 1) % triedBefore.Count;
            orders.Add(triedBefore[lastRetried]);
        }
    }

    /// <summary>Fills idle vehicles of the commonest type, when most of the plan is still to be made.</summary>
    private void BuildRoutesBySavings(List<int> orders)
    {
        var commonestType = model.VehicleTypes.MaxBy(routes => routes.Length)!;
        var idle = Array.FindAll(commonestType, index => model.Routes[index] is { Count: 0, IsRestricted: false });
        var stops = orders.Where(SuitsSavings).Distinct().ToList();
        if (2 * idle.Length < model.RouteSlots || 2 * stops.Count < model.Graph.Members.Length)
            return;

        var proposals = new Savings(model, idle[0]).Build(stops);

        // With too few vehicles, insertion chooses better whom to leave out.
        if (proposals.Count > idle.Length && stops.Exists(node => model.Stops[node].Job.Order.Priority > 0))
            return;
        foreach (var (index, nodes) in idle.Zip(proposals))
            refitter.Refit(index, nodes);
    }

    private bool SuitsSavings(int node) =>
        !model.Sites[node].IsShipment && model.Stops[node] is { IsCommitted: false, IsOptional: false };

    /// <summary>Important orders go first. Far ones then lay out the routes, and near ones lie on the way.</summary>
    private void InsertOneByOne(List<int> orders)
    {
        var depot = model.Routes[model.VehicleTypes[0][0]].Start;
        var queue = new Queue<int>(
            orders
                .OrderByDescending(node => model.Stops[node].AbsencePenalty.Violation)
                .ThenByDescending(node => model.Stops[node].AbsencePenalty.Missing)
                .ThenByDescending(node => model.Length(depot, node))
        );

        var prefersNearby = queue.Count > MostFullSearches;
        inserter.OpeningDiscount = 0;
        inserter.TriesEmptyRoutes = true;
        while (queue.TryDequeue(out var node))
        {
            if (model.IsPlaced(node) || TryInsert(node, prefersNearby))
                continue;
            if (model.Stops[node].IsCommitted)
                ForceIn(node, queue);
        }
    }

    private bool TryInsert(int node, bool prefersNearby)
    {
        var stop = model.Stops[node];
        var limit = stop.IsOptional ? stop.AbsencePenalty.Cost : double.PositiveInfinity;
        editor.Begin();
        var isNearby = prefersNearby && !stop.IsCommitted && FindInNearbyUsedRoute(node, limit);
        if (!isNearby && !inserter.FindAnywhere(node, limit, force: false))
            return false;

        var index = model.Links[inserter.Best.After].Route;
        if (!inserter.Apply(node))
        {
            editor.Journal.Undo();
            return false;
        }

        model.Duties[index].HasChanged = true;
        refitter.TidyReloads(index);
        return true;
    }

    /// <summary>A new route is opened only after a search of all the others.</summary>
    private bool FindInNearbyUsedRoute(int node, double limit) =>
        inserter.FindNearby(node, limit, gaps: [], blinkRate: 0)
        && model.Routes[model.Links[inserter.Best.After].Route].Count > 0;

    /// <summary>
    /// Places a committed order that fits nowhere as things stand. The vehicle's uncommitted orders make way, and
    /// those that then no longer fit join the queue.
    /// </summary>
    private void ForceIn(int node, Queue<int> queue)
    {
        var allowedRoutes = model.RoutesInUse.Where(index => model.Allows(index, node));
        var oldSequences = allowedRoutes.ToDictionary(index => index, model.Sequence);
        foreach (var (index, oldNodes) in oldSequences)
        {
            oldNodes.ForEach(model.Unplace);
            refitter.Refit(index, oldNodes.FindAll(other => !model.IsUncommittedStop(other)));
        }

        editor.Begin();
        if (inserter.FindAnywhere(node, double.PositiveInfinity, force: true))
            inserter.Apply(node);

        foreach (var (index, oldNodes) in oldSequences)
        {
            refitter.Refit(index, MergeBack(model.Sequence(index), oldNodes));
            foreach (var other in oldNodes)
            {
                if (!model.IsPlaced(other) && model.IsUncommittedStop(other) && model.IsLead(other))
                    queue.Enqueue(other);
            }
        }
    }

    /// <summary>Puts each node that made way back behind the node that it used to follow.</summary>
    private List<int> MergeBack(List<int> nodes, List<int> oldNodes)
    {
        var at = 0;
        foreach (var node in oldNodes)
        {
            var keptAt = nodes.IndexOf(node);
            if (keptAt >= 0)
            {
                at = keptAt + 1;
            }
            else if (!model.IsCommittedStop(node))
            {
                nodes.Insert(at, node);
                at++;
            }
        }
        return nodes;
    }

    /// <summary>Gives idle vehicles the orders that can be reached only by way of each other.</summary>
    private void BuildRoutesFromChains(List<int> orders)
    {
        var types = Math.Min(VehicleTypesTriedForChains, model.VehicleTypes.Length);
        for (var type = 0; type < types && orders.Count > 1; type++)
        {
            while (TryBuildRouteFromChain(type, orders) is { } chain)
                orders.RemoveAll(chain.Contains);
        }
    }

    /// <summary>The chain, if one was found and the route took all of it.</summary>
    private List<int>? TryBuildRouteFromChain(int vehicleType, List<int> orders)
    {
        var index = inserter.FindEmptyRoute(vehicleType);
        if (index < 0 || chainFinder.Find(index, orders.Distinct()) is not { } chain)
            return null;
        return refitter.Refit(index, chain) ? chain : null;
    }
}
