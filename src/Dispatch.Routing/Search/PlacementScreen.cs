using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// The O(1) tests of one place for an order. On a plain route they are exact and set <see cref="Best"/>.
/// On a walked route they are only necessary, and what passes goes on the shortlist.
/// </summary>
internal sealed class PlacementScreen(RouteModel model, Rng rng)
{
    public Placement Best;
    private long[] screenedBy = [];
    private int[] inRoute = [];
    private long scan;

    public Shortlist Shortlist { get; } = new();

    /// <summary>The chance of overlooking a place, which keeps ants from all building the same thing.</summary>
    public double Blink { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(double limit, int shortlistSize)
    {
        if (screenedBy.Length < model.Sites.Length)
            screenedBy = new long[model.Sites.Length];
        Best.Cost = limit;
        Best.After = -1;
        Best.Reloading = Reloading.None;
        scan = scan + 1;
        Shortlist.Clear(shortlistSize);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(int index, in RouteState route, int node, in Site site) =>
        site.Drop <= route.DropRoom
        && site.Collect <= route.CollectRoom
        && (!(site.Picky | route.Picky) || model.Allows(index, node));

    /// <summary>Tries a single stop after each of these nodes, whose routes have the capacity for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TryEach(int node, ReadOnlySpan<int> places, double surcharge = 0)
    {
        if (model.Metric.IsPlane)
            TryEach(node, places, surcharge, new Metric.OnPlane(model.Metric));
        else
            TryEach(node, places, surcharge, new Metric.Anywhere(model.Metric));
    }

    /// <summary>Tries an order everywhere in a route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TryRoute(int node, int index, int spareReload)
    {
        ref readonly var site = ref model.Sites[node];
        ref readonly var route = ref model.Routes[index];
        if (!Admits(index, route, node, site))
            return;
        var surcharge = model.MoveCost(site, index) + (route.Count == 0 ? route.Fixed : 0);
        if (site.Partner >= 0)
        {
            // Several neighbours lead to one route, whose end node marks it as seen.
            if (screenedBy[route.End] != scan)
                TryShipment(node, route, surcharge);
            screenedBy[route.End] = scan;
            if (spareReload < 0)
                return;
        }
        if (inRoute.Length <= route.Count)
            inRoute = new int[2 * route.Count + 1];
        var count = 0;
        for (
            var after = route.Start;
            after != route.End && !(model.Timed && model.Links[after].Leave > site.Close);
            after = model.Links[after].Next
        )
        {
            inRoute[count] = after;
            count += model.Timed && site.Open > model.Links[model.Links[after].Next].Latest ? 0 : 1;
            if (spareReload >= 0)
                TryWithReload(node, after, route, surcharge, spareReload);
        }
        if (site.Partner < 0)
            TryEach(node, inRoute.AsSpan(0, count), route.Count == 0 ? route.Fixed : 0);
    }

    /// <summary>Tries an order as the first of a new trip, or a single stop as the last of a trip that is cut short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryWithReload(int node, int after, in RouteState route, double surcharge, int reload)
    {
        ref readonly var link = ref model.Links[after];
        var last = model.Sites[node].Partner >= 0 ? model.Sites[node].Partner : node;
        var work = model.Sites[node].Service + model.Sites[reload].Service;
        var latest = model.Timed ? model.Links[link.Next].Latest - link.Leave : double.PositiveInfinity;
        var between = model.Length(node, last);
        if (model.Sites[after].Role != Role.Reload)
            Offer(
                model.Length(after, reload) + model.Length(reload, node) + between + model.Length(last, link.Next),
                link.LegOut,
                route,
                Reloading.Before
            );
        if (last == node && model.Sites[link.Next].IsStop)
            Offer(
                model.Length(after, node) + model.Length(node, reload) + model.Length(reload, link.Next),
                link.LegOut,
                route,
                Reloading.After
            );

        void Offer(double length, double replaced, in RouteState state, Reloading reloading)
        {
            var cost = (length - replaced) * state.Rate + surcharge;
            if (cost < Best.Cost && length * state.Pace + work <= latest)
                Shortlist.Add(cost, after, after, reloading);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TryEach<TMeasure>(int node, ReadOnlySpan<int> places, double surcharge, TMeasure measure)
        where TMeasure : struct, Metric.IMeasure
    {
        var links = model.Links;
        var sites = model.Sites;
        var routes = model.Routes;
        ref readonly var site = ref sites[node];
        foreach (var after in places)
        {
            ref readonly var link = ref links[after];
            ref readonly var route = ref routes[link.Route];
            double legIn = measure.Length(sites[after].Point, site.Point);
            double legOut = measure.Length(site.Point, sites[link.Next].Point);
            var cost = (legIn + legOut - link.LegOut) * route.Rate + surcharge;
            var arrival = link.Leave + legIn * route.Pace;
            var isLate =
                (arrival > site.Close)
                | (double.MaxNative(arrival, site.Open) + site.Service + legOut * route.Pace > links[link.Next].Latest);
            if ((cost < Best.Cost) & !(isLate & model.Timed))
                Consider(node, after, cost);
        }
    }

    /// <summary>The rarer tests, for a place that is on time and the cheapest so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Consider(int node, int after, double cost)
    {
        var index = model.Links[after].Route;
        ref readonly var site = ref model.Sites[node];
        ref readonly var route = ref model.Routes[index];
        cost += model.MoveCost(site, index);
        if (
            screenedBy[after] == scan
            || cost >= Best.Cost
            || ((site.Picky | route.Picky) && !model.Allows(index, node))
        )
            return;
        screenedBy[after] = scan;
        if (rng.Chance(Blink))
            return;
        if (route.Walked)
            Shortlist.Add(cost, after, after);
        else
        {
            Best.Cost = cost;
            Best.After = after;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryShipment(int node, in RouteState route, double surcharge)
    {
        var links = model.Links;
        var sites = model.Sites;
        var metric = model.Metric;
        ref readonly Site pickup = ref sites[node];
        ref readonly Site delivery = ref sites[pickup.Partner];
        var direct = metric.Length(pickup.Point, delivery.Point);
        for (
            var after = route.Start;
            after != route.End && links[after].Leave <= pickup.Close;
            after = links[after].Next
        )
        {
            if (links[links[after].Next].Latest < pickup.Open)
                continue;
            var legIn = metric.Length(sites[after].Point, pickup.Point);
            var time = links[after].Leave + legIn * route.Pace;
            if (time > pickup.Close)
                continue;
            time = double.MaxNative(time, pickup.Open) + pickup.Service;

            // Moves the delivery back one node at a time. `added` is the cost of all legs before the one that it splits.
            double added = legIn * route.Rate + surcharge;
            double toDelivery = direct;
            double toNext = metric.Length(pickup.Point, sites[links[after].Next].Point);
            for (var last = after; time <= delivery.Close; )
            {
                ref readonly var link = ref links[last];
                ref readonly var next = ref sites[link.Next];
                var legOut = metric.Length(delivery.Point, next.Point);
                var cost = added + (toDelivery + legOut - link.LegOut) * route.Rate;
                var arrival = time + toDelivery * route.Pace;
                if (
                    cost < Best.Cost
                    && cost < Shortlist.Cutoff
                    && arrival <= delivery.Close
                    && double.MaxNative(arrival, delivery.Open) + delivery.Service + legOut * route.Pace
                        <= links[link.Next].Latest
                    && !rng.Chance(Blink)
                )
                    Shortlist.Add(cost, after, last);

                time = time + toNext * route.Pace;
                added = added + (toNext - link.LegOut) * route.Rate;
                last = link.Next;
                if (
                    last == route.End
                    || time > links[last].Latest
                    || !(added < double.MinNative(Best.Cost, Shortlist.Cutoff))
                )
                    break;
                time = double.MaxNative(time, next.Open) + next.Service;
                toDelivery = metric.Length(next.Point, delivery.Point);
                toNext = links[last].LegOut;
            }
        }
    }
}
