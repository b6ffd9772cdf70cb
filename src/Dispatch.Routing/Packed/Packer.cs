using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Packed;

/// <summary>Copies one thread's routes from the model into a <see cref="PackedPlan"/>, and back.</summary>
internal sealed class Packer(
    RouteModel model,
    RouteEditor editor,
    PackedPlan plan,
    PackedEditor packedEditor,
    Strictness strictness,
    Rng rng
)
{
    /// <summary>A batch opens few routes, so only so many empty ones are packed.</summary>
    private const int MostIdleRoutes = 8;

    // In a batch, a route may grow to so many times the longest, and so many stops more.
    private const double Growth = 1.5;
    private const int ExtraStops = 16;

    private readonly List<int> slots = [];

    /// <summary>The stops of the packed routes.</summary>
    public List<int> Stops { get; } = [];

    /// <summary>The packed routes that were empty.</summary>
    public List<int> IdleRoutes { get; } = [];

    /// <summary>The packed routes that had under half the usual number of stops, and could be closed.</summary>
    public List<int> SmallRoutes { get; } = [];

    /// <summary>The packed routes that were overloaded or late.</summary>
    public List<int> BrokenRoutes { get; } = [];

    public void Pack(double meanRouteSize)
    {
        var longest = ChooseRoutes();
        plan.Clear(model, slots.Count, mostStops: (int)(Growth * longest) + ExtraStops);
        plan.Units = new PackedUnits(model.Metric, model.Sites[model.Graph.Members[0]].Point, EarliestTime());
        Stops.Clear();
        IdleRoutes.Clear();
        SmallRoutes.Clear();
        BrokenRoutes.Clear();
        foreach (var slot in slots)
        {
            var index = PackRoute(slot);
            var count = plan.Routes[index].Count;
            if (count < meanRouteSize / 2)
                (count == 0 ? IdleRoutes : SmallRoutes).Add(index);
            if (plan.Routes[index].IsBroken)
                BrokenRoutes.Add(index);
        }
    }

    /// <summary>
    /// Whether the packed routes have no rule but loads, and cost what they seem to. Under windows, a float's rounding
    /// could still let a route be late.
    /// </summary>
    public bool AreEstimatesRight(double precision)
    {
        if (plan.IsTimed)
            return false;

        foreach (ref readonly var route in plan.Routes.AsSpan(1, plan.RouteCount - 1))
        {
            if (model.Routes[route.Slot].Needs != Needs.None || Math.Abs(route.Surplus) > precision)
                return false;
        }
        return true;
    }

    /// <summary>
    /// Loads the routes that have changed into the model, which no other thread may be editing. One that is overloaded
    /// or late counts as a violation there, so that such a plan is never the best.
    /// </summary>
    /// <returns>How many routes are overloaded, and how many late.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Overloaded, int Late) Unpack()
    {
        var overloaded = 0;
        var late = 0;
        foreach (ref readonly var route in plan.Routes.AsSpan(0, plan.RouteCount))
        {
            overloaded += route.IsOverloaded ? 1 : 0;
            late += route.IsLate ? 1 : 0;
            strictness.Note(route);
            if (!route.HasChanged)
                continue;
            if (!editor.Load(route.Slot, plan.StopsOf(route)))
                editor.Reprice(route.Slot, new Price(Violation: 1, route.Estimate));
            else if (model.IsAudited)
                editor.AuditEdit();
        }
        return (overloaded, late);
    }

    /// <summary>Lists the routes in use and a fair draw of the idle ones. Returns the most stops in any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseRoutes()
    {
        slots.Clear();
        Span<int> idle = stackalloc int[MostIdleRoutes];
        var idleSeen = 0;
        var longest = 0;
        for (var slot = 0; slot < model.RouteSlots; slot++)
        {
            ref readonly var route = ref model.Routes[slot];
            if (!route.IsInUse || !editor.Owns(slot))
                continue;

            longest = Math.Max(longest, route.Count);
            if (route.Count > 0)
            {
                slots.Add(slot);
            }
            else if (!route.IsRestricted && !route.CountsAsVehicle)
            {
                var place = idleSeen < MostIdleRoutes ? idleSeen : rng.Next(idleSeen + 1);
                idleSeen++;
                if (place < MostIdleRoutes)
                    idle[place] = slot;
            }
        }
        slots.AddRange(idle[..Math.Min(idleSeen, MostIdleRoutes)]);
        return longest;
    }

    private double EarliestTime()
    {
        var earliest = double.PositiveInfinity;
        foreach (var slot in slots)
            earliest = Math.Min(earliest, model.Duties[slot].Ready);
        return earliest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PackRoute(int slot)
    {
        ref readonly var state = ref model.Routes[slot];
        var duty = model.Duties[slot];
        var capacity = duty.Capacity.Length > 0 ? duty.Capacity[0] : double.PositiveInfinity;
        var index = plan.Add(
            new PackedRoute
            {
                Slot = slot,
                Room = capacity,
                FurtherRoom = state.FurtherCapacityLeft,
                Count = state.Count,
                Rate = (float)(state.Rate * plan.Units.SecondsPerStep),
                Pace = (float)(state.Pace * plan.Units.SecondsPerStep),
                FixedCost = (float)state.FixedCost,
                ShareOfAUnit = (float)(1 / capacity),
                Strictness = strictness.Of(slot),
            }
        );

        ref var route = ref plan.Routes[index];
        var nodes = editor.Sequence(slot);
        foreach (var node in nodes)
            PackStop(node, index, ref route);
        plan.Stops[state.Start] = plan.Units.Pack(model.Sites[state.Start]) with
        {
            Open = plan.Units.TimeOf(duty.Ready),
        };
        plan.Stops[state.End] = plan.Units.Pack(model.Sites[state.End]);

        packedEditor.LayOut(ref route, nodes);
        route.Surplus = state.Price.Cost - route.Estimate;
        return index;
    }

    /// <summary>Where goods go both ways, only those from the depot count here. The evaluator sees the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PackStop(int node, int index, ref PackedRoute route)
    {
        ref readonly var site = ref model.Sites[node];
        ref var stop = ref plan.Stops[node];
        stop = plan.Units.Pack(site);
        stop.Load = model.Rules.GoodsGoBothWays ? site.Drop : site.Drop + site.Collect;
        stop.PrefersRoutes = site.IsRestricted || site.ExpectedRoute >= 0 || (site.IsUndated && model.HasLaterDays);
        var neighbours = model.Graph.Row(node);
        for (var at = 0; at < NearestStops.Count; at++)
            stop.Nearest[at] = at < neighbours.Length ? neighbours[at].To : node;

        route.Room -= stop.Load;
        route.MoveCost += model.MoveCost(site, route.Slot);
        plan.RouteOf[node] = index;
        Stops.Add(node);
    }
}
