using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>Chooses where to look for an order's cheapest place: beside its neighbours for an ant, and everywhere for a repair.</summary>
internal sealed class Inserter(RouteModel model, RouteEditor editor, Rng rng)
{
    private const int ShortlistOfAnt = 12, ShortlistWithReloads = 48, ShortlistOfRoute = 512, FleetsTried = 8;
    private readonly PlacementScreen screen = new(model, rng);
    private readonly PlacementPricer pricer = new(model, editor);
    private readonly PlacementSieve sieve = new(model, editor.Owner);
    private readonly int scan = (int)Knob.Scan, walks = (int)Knob.Walks, first = (int)Knob.G("First", 5);
    private int[] lastEmpty = [];

    public ref readonly Placement Best => ref screen.Best;

    /// <summary>Whether it may add a vehicle that the objective counts.</summary>
    public bool MayAddVehicle { get; set; } = true;

    /// <summary>Makes opening a route look cheaper by this share of its fixed cost, which later stops would help to pay.</summary>
    public double OpeningDiscount { get; set; }

    public bool Apply(int node) => pricer.Apply(node, screen.Best);

    /// <summary>Finds a place cheaper than <paramref name="limit"/> beside the order's neighbours, in the <paramref name="gaps"/>, or in an empty route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FindNearby(int node, double limit, ReadOnlySpan<int> gaps, double blink)
    {
        screen.Begin(limit, model.HasReloads ? ShortlistWithReloads : ShortlistOfAnt);
        screen.Blink = blink;
        ref readonly var site = ref model.Sites[node];
        if (site.Partner >= 0 || model.HasReloads) TryRoutesNear(node, gaps);
        else TryBesideNeighbours(node, site, gaps);
        if (site.Expected >= 0 && model.Routes[site.Expected].Count == 0) TryOwnRoute(node, site.Expected);
        TryEmptyRoutes(node);
        if (!screen.Shortlist.Items.IsEmpty) pricer.Settle(node, screen.Shortlist, walks, ref screen.Best);
        if (screen.Best.After < 0 && site.Picky && model.Stops[node].IsCommitted) return FindAnywhere(node, limit, force: model.HasViolation);
        return screen.Best.After >= 0;
    }

    /// <summary>Finds the cheapest place of all. With <paramref name="force"/>, a committed order that fits nowhere goes where it does least harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FindAnywhere(int node, double limit, bool force)
    {
        screen.Begin(limit, ShortlistOfRoute);
        screen.Blink = 0;
        var isCommitted = model.Stops[node].IsCommitted;
        for (var index = 0; index < model.RouteSlots; index++)
        {
            if (model.Routes[index].Count > 0 || (model.Routes[index].InUse && (isCommitted || index == model.Sites[node].Expected))) TryAndSettle(node, index);
        }
        if (!isCommitted) TryEachEmptyRoute(node, counted: false);
        if (screen.Best.After < 0 && !isCommitted && model.FleetFirst && MayAddVehicle) TryEachEmptyRoute(node, counted: true);
        if (screen.Best.After < 0 && isCommitted && force)
        {
            var harm = Price.Impossible;
            for (var index = 0; index < model.RouteSlots; index++)
            {
                if (model.Routes[index].InUse && model.Routes[index].Owner == editor.Owner && model.Allows(index, node)) pricer.Force(node, index, ref screen.Best, ref harm);
            }
        }
        return screen.Best.After >= 0;
    }

    public bool FindInRoute(int node, int index)
    {
        screen.Begin(double.PositiveInfinity, ShortlistOfRoute);
        screen.Blink = 0;
        TryAndSettle(node, index);
        return screen.Best.After >= 0;
    }

    /// <summary>Tests the one place after <paramref name="after"/>, for a single stop.</summary>
    public bool FindAfter(int node, int after)
    {
        screen.Begin(double.PositiveInfinity, 1);
        screen.Blink = 0;
        var index = model.Links[after].Route;
        if (screen.Admits(index, model.Routes[index], node, model.Sites[node])) screen.TryEach(node, [after]);
        pricer.Settle(node, screen.Shortlist, 1, ref screen.Best);
        return screen.Best.After >= 0;
    }

    /// <summary>An empty route of this thread among like ones, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EmptyRoute(int fleet)
    {
        if (lastEmpty.Length < model.Fleets.Length) lastEmpty = new int[model.Fleets.Length];
        var routes = model.Fleets[fleet];
        for (int left = routes.Length, at = lastEmpty[fleet]; left > 0; left--, at++)
        {
            if (at >= routes.Length) at = 0;
            if (model.Routes[routes[at]].Count == 0 && model.Routes[routes[at]].Owner == editor.Owner) return routes[lastEmpty[fleet] = at];
        }
        return -1;
    }

    /// <summary>The nearest few give a good place, against which most of the others can be ruled out unmeasured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryBesideNeighbours(int node, in Site site, ReadOnlySpan<int> gaps)
    {
        var row = model.Graph.Row(node);
        var (near, all) = (Math.Min(row.Length, first), Math.Min(row.Length, scan));
        screen.TryEach(node, sieve.Sift(site, row[..near], [], screen.Best.Cost));
        screen.TryEach(node, sieve.Sift(site, row[near..all], gaps, screen.Best.Cost));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryRoutesNear(int node, ReadOnlySpan<int> gaps)
    {
        const int MostRoutes = 8;
        Span<int> seen = stackalloc int[2 * MostRoutes];
        var count = 0;
        var row = model.Graph.Row(node);
        for (var at = 0; at < gaps.Length + Math.Min(row.Length, (int)Knob.Scan) && count < seen.Length && (at < gaps.Length || count < MostRoutes); at++)
        {
            var index = model.Links[at < gaps.Length ? gaps[at] : row[at - gaps.Length].To].Route;
            if (index >= 0 && model.Routes[index].Count > 0 && !seen[..count].Contains(index)) TryOwnRoute(node, seen[count++] = index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryOwnRoute(int node, int index)
    {
        if (model.Routes[index].Owner == editor.Owner) screen.TryRoute(node, index, model.HasReloads && (model.Routes[index].Count > 0 || model.Routes[index].Picky) ? pricer.SpareReload(index) : -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryEmptyRoutes(int node)
    {
        var fleets = model.Fleets;
        var first = fleets.Length > 1 ? rng.Next(fleets.Length) : 0;
        for (var tried = 0; tried < Math.Min(FleetsTried, fleets.Length); tried++)
        {
            var fleet = (first + tried) % fleets.Length;
            ref readonly var sample = ref model.Routes[fleets[fleet][0]];
            if (sample.Counted || sample.Fixed * (1 - OpeningDiscount) >= screen.Best.Cost || EmptyRoute(fleet) is not (>= 0 and var index)) continue;
            ref readonly var route = ref model.Routes[index];
            ref readonly var site = ref model.Sites[node];
            if (route.Walked) TryOwnRoute(node, index);
            else if (screen.Admits(index, route, node, site)) screen.TryEach(node, [route.Start], route.Fixed * (1 - OpeningDiscount));
        }
    }

    private void TryEachEmptyRoute(int node, bool counted)
    {
        for (var fleet = 0; fleet < model.Fleets.Length; fleet++)
        {
            if (model.Routes[model.Fleets[fleet][0]].Counted == counted && EmptyRoute(fleet) is >= 0 and var index) TryAndSettle(node, index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryAndSettle(int node, int index)
    {
        TryOwnRoute(node, index);
        if (screen.Shortlist.Items.IsEmpty) return;
        pricer.Settle(node, screen.Shortlist, walks, ref screen.Best);
        screen.Shortlist.Clear(ShortlistOfRoute);
    }
}
