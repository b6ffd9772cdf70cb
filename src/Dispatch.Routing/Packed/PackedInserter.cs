using System.Numerics;
using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Packed;

/// <summary>Puts stops back, each at its cheapest place in the ruined routes and those of their neighbours.</summary>
internal sealed class PackedInserter
{
    private const double BlinkRate = 0.02;

    /// <summary>Without windows most ants would put all back as it was, so the start often must move.</summary>
    private const double ChanceOfBarring = 0.6;

    /// <summary>Among the candidates, the route of the ant's start comes first.</summary>
    private const uint RouteOfStart = 1;

    private readonly RouteModel model;
    private readonly PackedPlan plan;
    private readonly PackedEditor editor;
    private readonly Penalties penalties;
    private readonly Rng rng;
    private readonly CandidateRoutes candidates;
    private readonly PackedScan scan;
    private readonly PackedSorter sorter;

    public PackedInserter(RouteModel model, PackedPlan plan, PackedEditor editor, Penalties penalties, Rng rng)
    {
        this.model = model;
        this.plan = plan;
        this.editor = editor;
        this.penalties = penalties;
        this.rng = rng;
        candidates = new CandidateRoutes(plan, penalties);
        scan = new PackedScan(plan, candidates, penalties, rng, BlinkRate);
        sorter = new PackedSorter(plan, rng);
    }

    /// <summary>The routes that were empty when they were packed, and that an ant may open.</summary>
    public List<int> Idle { get; init; } = [];

    /// <summary>Inserts all the stops. False as soon as they have cost <paramref name="allowance"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryInsert(ReadOnlySpan<int> nodes, int start, double allowance)
    {
        ListCandidates(nodes);
        var barred = !plan.IsTimed && rng.Chance(ChanceOfBarring) ? start : -1;
        ref readonly var depot = ref plan.Stops[plan.RowOf(plan.Saved[0]).Nodes[0]];
        foreach (var node in sorter.Sort(nodes, depot))
        {
            ref readonly var stop = ref plan.Stops[node];
            var routes = candidates.Ask((float)stop.Load, (float)allowance);
            routes &= ~(RouteOfStart * Unsafe.BitCast<bool, byte>(node == barred));
            if (stop.PrefersRoutes)
                AddPreferences(node, routes);
            if (!scan.TryFind(stop, routes, (float)allowance, out var number, out var after))
                return false;

            ref readonly var route = ref plan.Routes[candidates[number]];
            allowance += penalties.CostOf(route);
            editor.Insert(node, new Cut(candidates[number], after));
            allowance -= penalties.CostOf(route);
            candidates.Read(number);
        }
        return allowance > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ListCandidates(ReadOnlySpan<int> nodes)
    {
        candidates.Clear();
        foreach (var route in plan.Touched)
            candidates.Add(route);
        if (Idle.Count > 0)
            candidates.Add(Idle[rng.Next(Idle.Count)]);

        foreach (var node in nodes)
        {
            foreach (var neighbour in plan.Stops[node].Nearest)
                candidates.Add(plan.RouteOf[neighbour]);
        }
        candidates.Read();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddPreferences(int node, uint routes)
    {
        ref readonly var site = ref model.Sites[node];
        for (; routes != 0; routes &= routes - 1)
        {
            var number = BitOperations.TrailingZeroCount(routes);
            var slot = plan.Routes[candidates[number]].Slot;
            var isAllowed = !site.IsRestricted || model.Allows(slot, node);
            candidates.Costs[number] += isAllowed ? (float)model.MoveCost(site, slot) : float.PositiveInfinity;
        }
    }
}
