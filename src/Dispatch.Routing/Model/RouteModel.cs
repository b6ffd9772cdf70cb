using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>The problem and its current solution in flat arrays. Nodes and routes keep their slots for as long as they live.</summary>
internal sealed class RouteModel : ISpace
{
    public const int Unplaced = ~0;
    private const int Neighbours = 40;
    private const double WeightOfWaiting = 0.1;
    private const double WeightOfLateness = 0.5;

    public Site[] Sites = [];
    public Link[] Links = [];
    public StopRules[] Stops = [];
    public RouteState[] Routes = [];
    public DutyRules[] Duties = [];

    private readonly Stack<int> freeNodes = [];
    private readonly Stack<int> freeRoutes = [];
    private int nodeCount;

    public RouteModel(Roads roads)
    {
        Network = new RoadNetwork(roads);
        Metric = Network.Metric;
        Graph = new TrailGraph(this, Neighbours);
    }

    public RoadNetwork Network { get; }
    public Metric Metric { get; }
    public TrailGraph Graph { get; }
    public Dictionary<string, int> SkillNumbers { get; } = [];

    /// <summary>The slots that have been used; some may be free again.</summary>
    public int RouteSlots { get; private set; }

    /// <summary>Routes in use, grouped by <see cref="DutyRules.Likeness"/>.</summary>
    public int[][] Fleets { get; set; } = [];

    /// <summary>Some window or shift bounds the times. Without one, times are not kept at all.</summary>
    public bool Timed { get; set; }

    /// <summary>The most load dimensions of any order.</summary>
    public int Dimensions { get; set; }

    /// <summary>Some stop has several windows.</summary>
    public bool HasWindowChoice { get; set; }

    /// <summary>The plan breaks a commitment, so a search may have to keep doing so.</summary>
    public bool HasViolation { get; set; }

    /// <summary>Urgency is priced from this time on. Any time near the plan's will do, but it must not move.</summary>
    public double Epoch { get; set; }

    public bool HasReloads { get; set; }

    public bool FleetFirst { get; set; }

    /// <summary>What it costs to serve a stop on another route than the one that expects it.</summary>
    public double MovePrice { get; set; }

    public bool HasCoordinates => Metric.HasCoordinates;

    public IEnumerable<int> RoutesInUse => Enumerable.Range(0, RouteSlots).Where(route => Routes[route].InUse);

    public int AddNode(in Site site)
    {
        if (!freeNodes.TryPop(out var node) && (node = nodeCount++) == Sites.Length)
        {
            var size = Math.Max(16, node * 3 / 2);
            Array.Resize(ref Sites, size);
            Array.Resize(ref Links, size);
            Array.Resize(ref Stops, size);
        }
        (Sites[node], Links[node]) = (site, new Link { Route = Unplaced });
        return node;
    }

    public void FreeNode(int node)
    {
        Stops[node] = null!;
        freeNodes.Push(node);
    }

    public int AddRoute()
    {
        if (!freeRoutes.TryPop(out var route) && (route = RouteSlots++) == Routes.Length)
        {
            Array.Resize(ref Routes, Math.Max(8, route * 2));
            Array.Resize(ref Duties, Routes.Length);
        }
        int start = AddNode(default);
        int end = AddNode(default);
        Routes[route] = new RouteState
        {
            InUse = true,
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

    public void FreeRoute(int route)
    {
        foreach (var node in (int[])[Routes[route].Start, Routes[route].End, .. Duties[route].Reloads])
            FreeNode(node);
        Routes[route] = default;
        Duties[route] = null!;
        freeRoutes.Push(route);
    }

    /// <summary>The nodes between a route's ends.</summary>
    public List<int> Sequence(int route)
    {
        List<int> nodes = new(Routes[route].Count);
        for (var node = Links[Routes[route].Start].Next; node != Routes[route].End; node = Links[node].Next)
            nodes.Add(node);
        return nodes;
    }

    /// <summary>The stop that stands for a node's order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Lead(int node) => Sites[node].Role == Role.Delivery ? Sites[node].Partner : node;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(int from, int to) => Metric.Length(Sites[from].Point, Sites[to].Point);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MoveCost(in Site site, int route) => site.Expected >= 0 && site.Expected != route ? MovePrice : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Allows(int route, int node)
    {
        var stop = Stops[node];
        var rules = Duties[route];
        var duty = rules.Duty;
        if (stop.IsCommitted)
            return stop.Job.Vehicle == duty.Vehicle.Id && (stop.Job.Shift ?? duty.Shift) == duty.Shift;
        return rules.Skills.Covers(stop.Skills)
            && (
                rules.CanReload || (!duty.Sealed && (duty.AtDepot || duty.Stock is not null || stop.Role != Role.Drop))
            );
    }

    /// <summary>The whole solution's score, summed afresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Score Total()
    {
        Score total = default;
        foreach (ref readonly var route in Routes.AsSpan(0, RouteSlots))
            total += new Score(route.Price.Violation, 0, route.Counted && route.Count > 0 ? 1 : 0, route.Price.Cost);
        foreach (var node in Graph.Members)
            total +=
                Links[node].Route < 0
                    ? Stops[node].Absence
                    : new Score(0, 0, 0, MoveCost(Sites[node], Links[node].Route));
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(int a, int b) => Metric.Gap(Sites[a].Point, Sites[b].Point);

    /// <summary>Distance, plus the least waiting or lateness when one stop follows the other (after Vidal et al., 2013).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Remoteness(int a, int b)
    {
        ref readonly Site first = ref Sites[a];
        ref readonly Site second = ref Sites[b];
        var gap = Metric.Gap(first.Point, second.Point);
        return gap < double.PositiveInfinity
            ? gap + double.MinNative(Mismatch(first, second, gap), Mismatch(second, first, gap))
            : gap;
    }

    public double Coordinate(int element, int axis) => Sites[element].Point.Position[axis] * Metric.SecondsPerUnit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Mismatch(in Site from, in Site to, double gap) =>
        WeightOfWaiting * double.MaxNative(0, to.Open - gap - from.Service - from.Close)
        + WeightOfLateness * double.MaxNative(0, from.Open + from.Service + gap - to.Close);
}
