using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>
/// One thread's hands on the solution. It keeps legs, times, loads and prices true as nodes move,
/// and sums the change in score. An edit that returns false has left a route impossible, and must be undone.
/// </summary>
internal sealed class RouteEditor
{
    /// <summary>The change in score since <see cref="Begin"/>.</summary>
    public Score Delta;
    private readonly RouteModel model;
    private int[] sequence = new int[64];

    public RouteEditor(RouteModel model, int owner)
    {
        this.model = model;
        Owner = owner;
        Journal = new Journal(model, owner);
        Timer = new LegTimer(model.Network);
        Walker = new RouteWalker(model, Timer);
    }

    public int Owner { get; }
    public Journal Journal { get; }
    public LegTimer Timer { get; }
    public RouteWalker Walker { get; }

    public void Begin()
    {
        Journal.Begin();
        Delta = default;
    }

    /// <summary>Takes out the nodes from <paramref name="first"/> to <paramref name="last"/>. <see cref="Reprice(int)"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Remove(int first, int last)
    {
        var links = model.Links;
        int index = links[first].Route;
        int before = links[first].Previous;
        int after = links[last].Next;
        ref var route = ref Journal.EditRoute(index);
        var countBefore = route.Count;
        route.Length -= links[before].LegOut;
        for (var node = first; node != after; node = links[node].Next)
        {
            ref var link = ref Journal.Edit(node);
            ref readonly var site = ref model.Sites[node];
            link.Route = ~Owner;
            route.Length -= link.LegOut;
            route.DropRoom += site.Drop;
            route.CollectRoom += site.Collect;
            route.Count--;
            if (site.IsStop)
                Delta += model.Stops[node].Absence - new Score(0, 0, 0, model.MoveCost(site, index));
        }
        CountVehicle(route, countBefore);
        return Join(ref route, index, before, after) && Retime(index, after, before);
    }

    /// <summary><see cref="Reprice(int)"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Insert(int node, int after)
    {
        int index = model.Links[after].Route;
        int next = model.Links[after].Next;
        ref var route = ref Journal.EditRoute(index);
        ref readonly var site = ref model.Sites[node];
        ref var link = ref Journal.Edit(node);
        link.Route = index;
        link.Leave = double.NaN;
        link.Latest = double.NaN;
        route.Length -= model.Links[after].LegOut;
        route.DropRoom -= site.Drop;
        route.CollectRoom -= site.Collect;
        route.Count++;
        CountVehicle(route, route.Count - 1);
        if (site.IsStop)
            Delta += new Score(0, 0, 0, model.MoveCost(site, index)) - model.Stops[node].Absence;
        return Join(ref route, index, after, node) & Join(ref route, index, node, next) & Retime(index, node, node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Reprice(int index)
    {
        ref readonly var route = ref model.Routes[index];
        // Only a route with commitments may break a limit. On any other, taking a stop out must not.
        return Reprice(
            index,
            route.Walked
                ? Walker.Price(index, Sequence(index), route.Picky ? double.MaxValue : 0)
                : new Price(0, route.Count == 0 ? 0 : route.Fixed + route.Rate * route.Length)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Reprice(int index, Price price)
    {
        ref var route = ref Journal.EditRoute(index);
        Delta += new Score(price.Violation - route.Price.Violation, 0, 0, price.Cost - route.Price.Cost);
        route.Price = price;
        return price.IsPossible;
    }

    /// <summary>Swaps all that follows <paramref name="a"/> with all that follows <paramref name="b"/> in another route (2-opt*).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ExchangeTails(int a, int b)
    {
        int first = model.Links[a].Route;
        int second = model.Links[b].Route;
        if (Measure(a, second) is not { } tailA || Measure(b, first) is not { } tailB)
            return false;
        ref readonly RouteState routeA = ref model.Routes[first];
        ref readonly RouteState routeB = ref model.Routes[second];
        if (routeA.DropRoom + tailA.Drop < tailB.Drop || routeB.DropRoom + tailB.Drop < tailA.Drop)
            return false;
        if (routeA.CollectRoom + tailA.Collect < tailB.Collect || routeB.CollectRoom + tailB.Collect < tailA.Collect)
            return false;
        return Attach(first, a, tailA, tailB) & Attach(second, b, tailB, tailA) && Reprice(first) && Reprice(second);
    }

    /// <summary>Takes out each reload that the route is no worse without.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DropSpareReloads(int index)
    {
        foreach (var reload in model.Duties[index].Reloads)
        {
            if (model.Links[reload].Route < 0)
                continue;
            var nodes = Sequence(index);
            var at = nodes.IndexOf(reload);
            nodes[(at + 1)..].CopyTo(nodes[at..]);
            var now = model.Routes[index].Price;
            var without = Walker.Price(index, nodes[..^1], now.Violation);
            if (!without.IsBelow(now with { Cost = now.Cost + 1e-6 }))
                continue;
            Remove(reload, reload);
            Reprice(index, without);
        }
    }

    /// <summary>Makes <paramref name="nodes"/> the route, and works out all its figures afresh. False if it breaks a hard rule. Not journaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Load(int index, ReadOnlySpan<int> nodes)
    {
        Begin();
        var duty = model.Duties[index];
        var links = model.Links;
        ref var route = ref model.Routes[index];
        var capacity = duty.CanReload || duty.Capacity.Length == 0 ? double.PositiveInfinity : duty.Capacity[0];
        route.Count = nodes.Length;
        route.Length = 0;
        route.DropRoom = capacity;
        route.CollectRoom = capacity;
        route.Price = default;
        duty.Changed = true;
        var previous = route.Start;
        var open = true;
        foreach (var node in nodes)
        {
            links[node].Route = index;
            links[node].Leave = double.NaN;
            links[node].Latest = double.NaN;
            route.DropRoom -= model.Sites[node].Drop;
            route.CollectRoom -= model.Sites[node].Collect;
            open &= Join(ref route, index, previous, node);
            previous = node;
        }
        open &= Join(ref route, index, previous, route.End);
        links[route.Start].Leave = duty.Ready;
        links[route.End].Latest = duty.Until;
        var onTime = Retime(index, links[route.Start].Next, previous);
        return Reprice(index) && open && onTime && route.DropRoom >= 0 && route.CollectRoom >= 0;
    }

    /// <summary>A route's nodes in a buffer that the next call overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> Sequence(int index)
    {
        ref readonly var route = ref model.Routes[index];
        if (sequence.Length < route.Count)
            sequence = new int[2 * route.Count];
        var nodes = sequence;
        var links = model.Links;
        var node = route.Start;
        for (var at = 0; at < route.Count; at++)
            nodes[at] = node = links[node].Next;
        return nodes.AsSpan(0, route.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountVehicle(in RouteState route, int countBefore)
    {
        if (route.Counted && countBefore == 0 != (route.Count == 0))
            Delta += new Score(0, 0, countBefore == 0 ? 1 : -1, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Join(ref RouteState route, int index, int from, int to)
    {
        var length = model.Length(from, to);
        // An idle vehicle does not drive from its start to its end, and a way home that is shut is priced by the walker.
        if (
            to == route.End
            && (route.Walked && model.Duties[index].Underway ? length == double.PositiveInfinity : route.Count == 0)
        )
            length = 0;
        ref var first = ref Journal.Edit(from);
        first.Next = to;
        first.LegOut = length;
        ref var second = ref Journal.Edit(to);
        second.Previous = from;
        second.LegIn = length;
        route.Length += length;
        return length < double.PositiveInfinity;
    }

    /// <summary>
    /// Carries earliest times forward from one node and latest times backward from another, each until nothing changes.
    /// False if a window is missed on a route that is not walked; a matrix can make a route later by dropping a stop.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Retime(int index, int forwardFrom, int backwardFrom)
    {
        if (!model.Timed)
            return true;
        var links = model.Links;
        var sites = model.Sites;
        var journal = Journal;
        ref readonly var route = ref model.Routes[index];
        var pace = model.Duties[index].Pace;
        var varies = model.Network.VariesWithTime;
        var onTime = true;
        var time = links[links[forwardFrom].Previous].Leave;
        for (var node = forwardFrom; ; )
        {
            ref readonly var site = ref sites[node];
            ref var link = ref links[node];
            time = varies
                ? Timer.Arrival(sites[link.Previous].Point, site.Point, link.LegIn * pace, time)
                : time + link.LegIn * pace;
            onTime &= time <= site.Close;
            time = double.MaxNative(time, site.Open) + site.Service;
            if (time == link.Leave || node == route.End)
                break;
            journal.Edit(node).Leave = time;
            node = link.Next;
        }
        time = links[links[backwardFrom].Next].Latest;
        for (var node = backwardFrom; node != route.Start; )
        {
            ref readonly var site = ref sites[node];
            ref var link = ref links[node];
            time = varies
                ? Timer.LatestLeave(site.Point, sites[link.Next].Point, link.LegOut * pace, time)
                : time - link.LegOut * pace;
            time = double.MinNative(site.Close, time - site.Service);
            if (time == link.Latest)
                break;
            journal.Edit(node).Latest = time;
            node = link.Previous;
        }
        return onTime || route.Walked || route.Count == 0;
    }

    /// <summary>Sums up what follows a node, or gives null if it may not move to <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Tail? Measure(int anchor, int target)
    {
        var links = model.Links;
        var tail = new Tail { First = links[anchor].Next, Length = links[anchor].LegOut };
        var end = model.Routes[links[anchor].Route].End;
        var openShipments = 0;
        for (var node = tail.First; node != end; node = links[node].Next)
        {
            ref readonly var site = ref model.Sites[node];
            if (site.Role == Role.Reload || ((site.Picky || model.Routes[target].Picky) && !model.Allows(target, node)))
                return null;
            openShipments +=
                site.Role == Role.Pickup ? 1
                : site.Role == Role.Delivery ? -1
                : 0;
            tail.Last = node;
            tail.Count = tail.Count + 1;
            tail.Drop = tail.Drop + site.Drop;
            tail.Collect = tail.Collect + site.Collect;
            tail.Length = tail.Length + links[node].LegOut;
        }
        return openShipments == 0 ? tail : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Attach(int index, int anchor, in Tail old, in Tail tail)
    {
        ref var route = ref Journal.EditRoute(index);
        var countBefore = route.Count;
        route.Count = route.Count + tail.Count - old.Count;
        route.Length = route.Length - old.Length;
        route.DropRoom = route.DropRoom + old.Drop - tail.Drop;
        route.CollectRoom = route.CollectRoom + old.Collect - tail.Collect;
        CountVehicle(route, countBefore);
        if (tail.Count == 0)
            return Join(ref route, index, anchor, route.End) && Retime(index, route.End, anchor);
        for (int node = tail.First, left = tail.Count; left > 0; left--)
        {
            ref var link = ref Journal.Edit(node);
            Delta += new Score(
                0,
                0,
                0,
                model.MoveCost(model.Sites[node], index) - model.MoveCost(model.Sites[node], link.Route)
            );
            link.Route = index;
            link.Leave = double.NaN;
            link.Latest = double.NaN;
            node = link.Next;
            if (left > 1)
                route.Length += link.LegOut;
        }
        return Join(ref route, index, anchor, tail.First) & Join(ref route, index, tail.Last, route.End)
            && Retime(index, tail.First, tail.Last);
    }

    private struct Tail
    {
        public int First;
        public int Last;
        public int Count;
        public double Drop;
        public double Collect;
        public double Length;
    }
}
