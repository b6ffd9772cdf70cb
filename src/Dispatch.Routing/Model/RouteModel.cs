using System.Runtime.CompilerServices;
using Dispatch.Colony.Trails;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Model;

/// <summary>
/// The problem and its current solution, in flat arrays. A <i>node</i> is a stop, a reload, or either end of a route,
/// and there is one route for each duty. Each node and route has a <i>slot</i>, its index in the arrays, which it
/// keeps for as long as it lives.
/// </summary>
internal sealed class RouteModel : ISpace
{
    /// <summary>The <see cref="Link.Route"/> of a node that is in no route, and that thread 0 may place.</summary>
    public const int Unplaced = ~0;

    private const int NeighboursPerStop = 40;
    private const int FewestNodeSlots = 16;
    private const int FewestRouteSlots = 8;

    // What a second of each adds to the remoteness of two stops.
    private const double WeightOfWaiting = 0.1;
    private const double WeightOfLateness = 0.5;

    // By node. Only a stop has rules: those of any other node are null.
    public Site[] Sites = [];
    public Link[] Links = [];
    public StopRules[] Stops = [];

    // By route.
    public RouteState[] Routes = [];
    public DutyRules[] Duties = [];

    private readonly Stack<int> freeNodes = [];
    private readonly Stack<int> freeRoutes = [];
    private readonly RouteGroups<object> routesOfType = new();
    private readonly RouteGroups<object> routesOfKind = new();
    private readonly RouteGroups<string> routesOfVehicle = new();
    private int nodeSlots;

    public RouteModel(RoadConditions roads, RuleBook book)
    {
        Book = book;
        Affixes = new AffixStore(this);
        Network = new RoadNetwork(roads);
        Metric = Network.Metric;
        Graph = new TrailGraph(this, NeighboursPerStop);
        Waiting = new WaitingOrders(this);
        Census = new RouteCensus(this);
        VehicleTypes = routesOfType.Groups;
    }

    public RoadNetwork Network { get; }
    public Metric Metric { get; }
    public RuleBook Book { get; }
    public AffixStore Affixes { get; }

    /// <summary>The stops, each with its nearest neighbours and the trails to them.</summary>
    public TrailGraph Graph { get; }

    public WaitingOrders Waiting { get; }
    public RouteChanges Changes { get; } = new();
    public RouteCensus Census { get; }
    public RuleCensus Rules { get; } = new();

    /// <summary>The bit that stands for each skill in a <see cref="SkillSet"/>.</summary>
    public Dictionary<string, int> SkillNumbers { get; } = [];

    /// <summary>How many route slots have been used. Some may be free again.</summary>
    public int RouteSlots { get; private set; }

    /// <summary>The routes of each vehicle type, which is a group with one <see cref="DutyRules.TypeKey"/>.</summary>
    public List<List<int>> VehicleTypes { get; }

    /// <summary>Some window or shift bounds the times. Without one, times are not kept at all.</summary>
    public bool IsTimed { get; set; }

    /// <summary>The plan breaks a commitment, so a search may have to keep doing so.</summary>
    public bool HasViolation { get; set; }

    /// <summary>Some vehicle may go back to its depot for another trip.</summary>
    public bool HasReloads { get; set; }

    /// <summary>Stops with no time of their own wait from this one, which is near the plan's and never moves.</summary>
    public double UrgencyOrigin { get; set; }

    /// <summary>Set in a live fleet that looks ahead to its next urgent orders.</summary>
    public Outlook? Outlook { get; set; }

    /// <summary>The objective puts fewer vehicles before lower cost.</summary>
    public bool IsFleetFirst { get; set; }

    /// <summary>What it costs to serve a stop on another route than the one that expects it.</summary>
    public double MovePrice { get; set; }

    /// <summary>
    /// What it costs to keep an undated order waiting for a day. It outweighs any detour and any fixed cost.
    /// </summary>
    public double DayPrice { get; set; }

    /// <summary>Some duty has ever lain on a later day than the first.</summary>
    public bool HasLaterDays { get; set; }

    /// <summary>Every price is checked against a walk, and every edit against its route's owner. It is slow.</summary>
    public bool IsAudited { get; init; }

    /// <summary>The vehicles have more than one <see cref="DutyRules.KindKey"/>.</summary>
    public bool HasMixedVehicles => routesOfKind.Groups.Count > 1;

    public bool HasCoordinates => Metric.HasCoordinates;

    public bool HasCostlyDistances => Metric.HasOwnDistances;

    /// <summary>The slots that hold a duty, with or without stops.</summary>
    public IEnumerable<int> RoutesInUse => Enumerable.Range(0, RouteSlots).Where(route => Routes[route].IsInUse);

    /// <summary>The routes of a vehicle's duties, in rising order.</summary>
    public IReadOnlyList<int> RoutesOf(string vehicle) => routesOfVehicle[vehicle];

    /// <summary>Adds a node that is in no route. It may replace the arrays that are kept by node.</summary>
    public int AddNode(in Site site)
    {
        if (!freeNodes.TryPop(out var node))
            node = NewNodeSlot();
        Sites[node] = site;
        Links[node] = new Link { Route = Unplaced };
        return node;
    }

    /// <summary>Gives a route one more reload node, which is not yet in it.</summary>
    public int AddReload(int route)
    {
        var duty = Duties[route];
        var node = AddNode(duty.ReloadSite());
        duty.Reloads.Add(node);
        return node;
    }

    public void FreeNode(int node)
    {
        Stops[node] = null!;
        freeNodes.Push(node);
    }

    /// <summary>Adds an empty route. The caller must set its duty, and the sites of its ends.</summary>
    public int AddRoute()
    {
        if (!freeRoutes.TryPop(out var route))
            route = NewRouteSlot();
        var start = AddNode(default);
        var end = AddNode(default);

        Routes[route] = new RouteState
        {
            IsInUse = true,
            Start = start,
            End = end,
        };
        Links[start] = new Link
        {
            Route = route,
            Next = end,
            Previous = -1,
        };
        Links[end] = new Link
        {
            Route = route,
            Next = -1,
            Previous = start,
        };
        return route;
    }

    public void SetDuty(int route, DutyRules rules)
    {
        ForgetDuty(route);
        Duties[route] = rules;
        routesOfType.Add(rules.TypeKey, route);
        routesOfKind.Add(rules.KindKey, route);
        routesOfVehicle.Add(rules.Duty.Vehicle.Id, route);
        Rules.Count(rules, sign: 1);
    }

    public void FreeRoute(int route)
    {
        ForgetDuty(route);
        FreeNode(Routes[route].Start);
        FreeNode(Routes[route].End);
        foreach (var reload in Duties[route].Reloads)
            FreeNode(reload);

        Routes[route] = default;
        Duties[route] = null!;
        freeRoutes.Push(route);
    }

    /// <summary>Marks a node as being in no route. The route that held it must then be loaded afresh.</summary>
    public void Unplace(int node)
    {
        Links[node].Route = Unplaced;
        Waiting.Note(node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPlaced(int node) => Links[node].Route >= 0;

    public bool IsCommittedStop(int node) => Stops[node] is { IsCommitted: true };

    public bool IsUncommittedStop(int node) => Stops[node] is { IsCommitted: false };

    /// <summary>The stop that stands for a node's order: a shipment's pickup, or else the node itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeadOf(int node) => Sites[node].Role == Role.Delivery ? Sites[node].Partner : node;

    public bool IsLead(int node) => LeadOf(node) == node;

    /// <summary>The nodes between a route's ends.</summary>
    public List<int> Sequence(int route)
    {
        List<int> nodes = new(Routes[route].Count);
        for (var node = Links[Routes[route].Start].Next; node != Routes[route].End; node = Links[node].Next)
            nodes.Add(node);
        return nodes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(int from, int to) => Metric.Length(Sites[from].Point, Sites[to].Point);

    /// <summary>What it costs that this route has the stop: another may expect it, or its day may come late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MoveCost(in Site site, int route)
    {
        var cost = site.ExpectedRoute >= 0 && site.ExpectedRoute != route ? MovePrice : 0;
        var daysAhead = Routes[route].DaysAhead;
        return daysAhead > 0 && site.IsUndated ? cost + daysAhead * DayPrice : cost;
    }

    /// <summary>What a stop pays for its wait, if it starts at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double UrgencyCost(StopRules stop, double start) =>
        stop.UrgencyRate * (start - (stop.WaitsFrom ?? UrgencyOrigin));

    /// <summary>Whether a route may serve a stop at all. A commitment overrides every other rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Allows(int route, int node)
    {
        var stop = Stops[node];
        var rules = Duties[route];
        var duty = rules.Duty;
        if (stop.IsCommitted)
            return stop.Job.Vehicle == duty.Vehicle.Id && (stop.Job.Shift ?? duty.Shift) == duty.Shift;

        foreach (var rule in Book.In(stop.Rules.Gates | rules.Rules.Gates))
        {
            if (!rule.Allows(rules, stop))
                return false;
        }
        return true;
    }

    /// <summary>The whole solution's score, summed afresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Score TotalScore()
    {
        Score total = default;
        foreach (ref readonly var route in Routes.AsSpan(0, RouteSlots))
        {
            var vehicles = route.CountsAsVehicle && route.Count > 0 ? 1 : 0;
            total += new Score(route.Price.Violation, 0, vehicles, route.Price.Cost);
        }
        foreach (var node in Graph.Members)
        {
            var route = Links[node].Route;
            total += route < 0 ? Stops[node].AbsencePenalty : Score.OfCost(MoveCost(Sites[node], route));
        }
        return total;
    }

    /// <summary>The mean number of nodes in the routes that have any, and at least 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MeanRouteSize()
    {
        var nodes = 0;
        var usedRoutes = 0;
        foreach (ref readonly var route in Routes.AsSpan(0, RouteSlots))
        {
            nodes += route.Count;
            usedRoutes += Math.Min(1, route.Count);
        }
        return Math.Max(1, (double)nodes / Math.Max(1, usedRoutes));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(int a, int b) => Metric.SymmetricLength(Sites[a].Point, Sites[b].Point);

    /// <summary>For ranking stops by distance. On streets a far leg is costly, and a straight line will do.</summary>
    public double Gap(int a, int b) =>
        Metric.Streets is null ? Distance(a, b) : (Sites[a].Point.Position - Sites[b].Point.Position).Norm;

    /// <summary>
    /// Distance, plus the least waiting or lateness when one stop follows the other (after Vidal et al., 2013).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Remoteness(int a, int b)
    {
        ref readonly var first = ref Sites[a];
        ref readonly var second = ref Sites[b];
        var gap = Metric.SymmetricLength(first.Point, second.Point);
        return gap < double.PositiveInfinity
            ? gap + double.MinNative(WindowMismatch(first, second, gap), WindowMismatch(second, first, gap))
            : gap;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LeastRemoteness(int a, int b)
    {
        ref readonly var first = ref Sites[a];
        ref readonly var second = ref Sites[b];
        var gap = (first.Point.Position - second.Point.Position).Norm * Metric.SecondsPerUnit;
        return gap + double.MinNative(WindowMismatch(first, second, gap), WindowMismatch(second, first, gap));
    }

    public double Coordinate(int element, int axis) => Sites[element].Point.Position[axis] * Metric.SecondsPerUnit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double WindowMismatch(in Site from, in Site to, double gap)
    {
        var leastWaiting = double.MaxNative(0, to.Open - gap - from.Service - from.Close);
        var leastLateness = double.MaxNative(0, from.Open + from.Service + gap - to.Close);
        return WeightOfWaiting * leastWaiting + WeightOfLateness * leastLateness;
    }

    private void ForgetDuty(int route)
    {
        Changes.Note(route);
        if (Duties[route] is not { } old)
            return;

        routesOfType.Remove(old.TypeKey, route);
        routesOfKind.Remove(old.KindKey, route);
        routesOfVehicle.Remove(old.Duty.Vehicle.Id, route);
        Rules.Count(old, sign: -1);
    }

    private int NewNodeSlot()
    {
        if (nodeSlots == Sites.Length)
        {
            var size = Math.Max(FewestNodeSlots, nodeSlots + nodeSlots / 2);
            Array.Resize(ref Sites, size);
            Array.Resize(ref Links, size);
            Array.Resize(ref Stops, size);
            Affixes.Grow();
        }
        return nodeSlots++;
    }

    private int NewRouteSlot()
    {
        if (RouteSlots == Routes.Length)
        {
            var size = Math.Max(FewestRouteSlots, 2 * RouteSlots);
            Array.Resize(ref Routes, size);
            Array.Resize(ref Duties, size);
            Affixes.Grow();
        }
        return RouteSlots++;
    }
}
