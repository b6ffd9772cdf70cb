using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>Chooses where to look for an order's cheapest place: beside its neighbours for an ant, and everywhere for a repair.</summary>
internal sealed class Inserter(RouteModel model, RouteEditor editor, Rng rng)
{
    private const int ShortlistOfAnt = 12;
    private const int ShortlistWithReloads = 32;
    private const int ShortlistOfRoute = 512;
    private const int FleetsTried = 8;

    /// <summary>The neighbours that are sifted first, and in all when there are no windows; and the possible walks that an insertion compares.</summary>
    private const int NearestFew = 5;
    private const int Neighbours = 24;
    private const int Walks = 3;
    private const double ChanceOfReload = 0.02;
    private readonly PlacementScreen screen = new(model, rng);
    private readonly PlacementPricer pricer = new(model, editor);
    private readonly PlacementSieve sieve = new(model, editor.Owner);
    private int[] lastEmpty = [];
    private bool triesReloads;

    public ref readonly Placement Best => ref screen.Best;

    /// <summary>Whether it may add a vehicle that the objective counts.</summary>
    public bool MayAddVehicle { get; set; } = true;

    /// <summary>Makes opening a route look cheaper by this share of its fixed cost, which later stops would help to pay.</summary>
    public double OpeningDiscount { get; set; }

    /// <summary>Whether a nearby search tries empty routes too. Routes open more easily than they close, so most ants open none.</summary>
    public bool IsEagerToOpen { get; set; } = true;

    public bool Apply(int node) => pricer.Apply(node, screen.Best);

    /// <summary>Finds a place cheaper than <paramref name="limit"/> beside the order's neighbours, in the <paramref name="gaps"/>, or in an empty route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FindNearby(int node, double limit, ReadOnlySpan<int> gaps, double blink)
    {
        Begin(limit, ShortlistOfAnt, blink, withReloads: false);
        ref readonly var site = ref model.Sites[node];
        if (site.Partner >= 0)
            TryRoutesNear(node, gaps);
        else
            TryBesideNeighbours(node, site, gaps);
        if (site.Expected >= 0 && model.Routes[site.Expected].Count == 0)
            TryOwnRoute(node, site.Expected);
        if (IsEagerToOpen)
            TryEmptyRoutes(node);
        if (!screen.Shortlist.Items.IsEmpty)
            pricer.Settle(node, screen.Shortlist, Walks, ref screen.Best);
        // A new trip is seldom the cheapest way and is dear to look for, so it is mostly a last resort.
        if (
            model.HasReloads
            && (
                screen.Best.After < 0
                    ? limit == double.PositiveInfinity || rng.Chance(4 * ChanceOfReload)
                    : rng.Chance(ChanceOfReload)
            )
        )
        {
            var best = screen.Best;
            Begin(best.Cost, ShortlistWithReloads, blink, withReloads: true);
            screen.Best = best;
            TryRoutesNear(node, gaps);
            pricer.Settle(node, screen.Shortlist, Walks, ref screen.Best);
        }
        if (screen.Best.After < 0 && site.Picky && model.Stops[node].IsCommitted)
            return FindAnywhere(node, limit, force: model.HasViolation);
        return screen.Best.After >= 0;
    }

    /// <summary>Finds the cheapest place of all. With <paramref name="force"/>, a committed order that fits nowhere goes where it does least harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FindAnywhere(int node, double limit, bool force)
    {
        Begin(limit, ShortlistOfRoute);
        var isCommitted = model.Stops[node].IsCommitted;
        for (var index = 0; index < model.RouteSlots; index++)
        {
            if (
                model.Routes[index].Count > 0
                || (model.Routes[index].InUse && (isCommitted || index == model.Sites[node].Expected))
            )
                TryAndSettle(node, index);
        }
        if (!isCommitted)
            TryEachEmptyRoute(node, counted: false);
        if (screen.Best.After < 0 && !isCommitted && model.FleetFirst && MayAddVehicle)
            TryEachEmptyRoute(node, counted: true);
        if (screen.Best.After < 0 && isCommitted && force)
        {
            var harm = Price.Impossible;
            for (var index = 0; index < model.RouteSlots; index++)
            {
                if (model.Routes[index].InUse && model.Routes[index].Owner == editor.Owner && model.Allows(index, node))
                    pricer.Force(node, index, ref screen.Best, ref harm);
            }
        }
        return screen.Best.After >= 0;
    }

    public bool FindInRoute(int node, int index)
    {
        Begin(double.PositiveInfinity, ShortlistOfRoute);
        TryAndSettle(node, index);
        return screen.Best.After >= 0;
    }

    /// <summary>Tests the one place after <paramref name="after"/>, for a single stop.</summary>
    public bool FindAfter(int node, int after)
    {
        Begin(double.PositiveInfinity, 1);
        var index = model.Links[after].Route;
        if (screen.Admits(index, model.Routes[index], node, model.Sites[node]))
            screen.TryEach(node, [after]);
        pricer.Settle(node, screen.Shortlist, 1, ref screen.Best);
        return screen.Best.After >= 0;
    }

    /// <summary>An empty route of this thread among like ones, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EmptyRoute(int fleet)
    {
        if (lastEmpty.Length < model.Fleets.Length)
            lastEmpty = new int[model.Fleets.Length];
        var routes = model.Fleets[fleet];
        for (int left = routes.Length, at = lastEmpty[fleet]; left > 0; left--, at++)
        {
            if (at >= routes.Length)
                at = 0;
            if (model.Routes[routes[at]].Count == 0 && model.Routes[routes[at]].Owner == editor.Owner)
                return routes[lastEmpty[fleet] = at];
        }
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(double limit, int shortlistSize, double blink = 0, bool withReloads = true)
    {
        screen.Begin(limit, shortlistSize);
        screen.Blink = blink;
        triesReloads = withReloads && model.HasReloads;
    }

    /// <summary>The nearest few give a good place, against which most of the others can be ruled out unmeasured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryBesideNeighbours(int node, in Site site, ReadOnlySpan<int> gaps)
    {
        var row = model.Graph.Row(node);
        var near = Math.Min(row.Length, NearestFew);
        var all = Math.Min(row.Length, model.Timed ? row.Length : Neighbours);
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
        for (
            var at = 0;
            at < gaps.Length + Math.Min(row.Length, Neighbours)
                && count < seen.Length
                && (at < gaps.Length || count < MostRoutes);
            at++
        )
        {
            var index = model.Links[at < gaps.Length ? gaps[at] : row[at - gaps.Length].To].Route;
            if (index >= 0 && model.Routes[index].Count > 0 && !seen[..count].Contains(index))
                TryOwnRoute(node, seen[count++] = index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryOwnRoute(int node, int index)
    {
        if (model.Routes[index].Owner == editor.Owner)
            screen.TryRoute(
                node,
                index,
                triesReloads && (model.Routes[index].Count > 0 || model.Routes[index].Picky)
                    ? pricer.SpareReload(index)
                    : -1
            );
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
            if (
                sample.Counted
                || sample.Fixed * (1 - OpeningDiscount) >= screen.Best.Cost
                || EmptyRoute(fleet) is not (>= 0 and var index)
            )
                continue;
            ref readonly var route = ref model.Routes[index];
            ref readonly var site = ref model.Sites[node];
            if (route.Walked)
                TryOwnRoute(node, index);
            else if (screen.Admits(index, route, node, site))
                screen.TryEach(node, [route.Start], route.Fixed * (1 - OpeningDiscount));
        }
    }

    private void TryEachEmptyRoute(int node, bool counted)
    {
        for (var fleet = 0; fleet < model.Fleets.Length; fleet++)
        {
            if (model.Routes[model.Fleets[fleet][0]].Counted == counted && EmptyRoute(fleet) is >= 0 and var index)
                TryAndSettle(node, index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryAndSettle(int node, int index)
    {
        TryOwnRoute(node, index);
        if (screen.Shortlist.Items.IsEmpty)
            return;
        pricer.Settle(node, screen.Shortlist, Walks, ref screen.Best);
        screen.Shortlist.Clear(ShortlistOfRoute);
    }
}
