using System.Runtime.CompilerServices;
using Dispatch.Routing.Evaluation;
using Dispatch.Routing.Model;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Editing;

/// <summary>
/// Changes the solution on behalf of one thread. It keeps legs, times, loads and prices true as nodes move, and sums
/// the change in score. An edit that returns false has left a route impossible, and must be undone.
/// </summary>
internal sealed class RouteEditor
{
    /// <summary>A reload that saves less than this is not worth keeping.</summary>
    private const double LeastReloadSaving = 1e-6;

    /// <summary>The change in score since <see cref="Begin"/>.</summary>
    public Score Delta;

    private readonly RouteModel model;
    private readonly TimePropagator times;
    private readonly TailExchange tails;
    private int[] sequence = new int[64];

    public RouteEditor(RouteModel model, int owner)
    {
        this.model = model;
        Owner = owner;
        Journal = new Journal(model, owner);
        Timer = new LegTimer(model.Network);
        Evaluator = new RouteEvaluator(model, Timer);
        times = new TimePropagator(model, Journal, Timer);
        tails = new TailExchange(model, this, times);
    }

    /// <summary>The number of its thread.</summary>
    public int Owner { get; }
    public Journal Journal { get; }
    public LegTimer Timer { get; }
    public RouteEvaluator Evaluator { get; }
    public RouteWalker Walker => Evaluator.Walker;

    /// <summary>Whether this thread may edit a route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Owns(int route) => model.Routes[route].Owner == Owner;

    /// <summary>Begins an edit, which the journal can undo as a whole.</summary>
    public void Begin()
    {
        Journal.Begin();
        Delta = default;
    }

    /// <summary>Takes out a run of nodes, both ends included. <see cref="Reprice(int)"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Remove(int first, int last)
    {
        var links = model.Links;
        var index = links[first].Route;
        var before = links[first].Previous;
        var after = links[last].Next;
        ref var route = ref Journal.EditRoute(index);
        var countBefore = route.Count;

        route.Length -= links[before].LegOut;
        for (var node = first; node != after; node = links[node].Next)
        {
            ref var link = ref Journal.Edit(node);
            ref readonly var site = ref model.Sites[node];
            link.Route = ~Owner;
            route.Length -= link.LegOut;
            route.Driving -= link.Driving;
            route.DropCapacityLeft += site.Drop;
            route.CollectCapacityLeft += site.Collect;
            route.FurtherCapacityLeft += site.Further;
            route.NodeNeeds.Count(site.Needs, sign: -1);
            route.Count--;
            if (site.IsStop)
                Delta += model.Stops[node].AbsencePenalty - Score.OfCost(model.MoveCost(site, index));
        }
        CountVehicle(route, countBefore);

        return Join(ref route, index, before, after) && times.Propagate(index, after, before);
    }

    /// <summary>Takes out a stop, with its shipment's other stop. <see cref="Reprice(int)"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool RemoveOrder(int stop)
    {
        var partner = model.Sites[stop].Partner;
        return Remove(stop, stop) && (partner < 0 || Remove(partner, partner));
    }

    /// <summary>Puts a node into a route. <see cref="Reprice(int)"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Insert(int node, int after)
    {
        var index = model.Links[after].Route;
        var next = model.Links[after].Next;
        ref var route = ref Journal.EditRoute(index);
        route.Length -= model.Links[after].LegOut;
        Admit(ref route, index, node);

        // Every step runs even if one fails, since a later insertion may make the route possible again.
        var isPossible = Join(ref route, index, after, node);
        isPossible &= Join(ref route, index, node, next);
        isPossible &= times.Propagate(index, node, node);
        return isPossible;
    }

    /// <summary>Carries out a splice that has been priced as possible. Its price must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Insert(Splice splice)
    {
        var index = splice.Route;
        ref var route = ref Journal.EditRoute(index);
        route.Length -= model.Links[splice.After].LegOut;

        var previous = splice.After;
        foreach (var (node, length) in splice.Hops[..^1])
        {
            if (model.IsPlaced(node))
            {
                route.Length -= model.Links[node].LegOut;
                route.Driving -= model.Links[node].Driving;
                Journal.Edit(node).Enter(index);
            }
            else
            {
                Admit(ref route, index, node);
            }
            Join(ref route, index, previous, node, length);
            previous = node;
        }

        Join(ref route, index, previous, splice.Resume, splice.Hops[^1].Length);
        times.Propagate(index, splice.Hops[0].Node, previous);
    }

    /// <summary>Works out a route's price after its nodes have changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Reprice(int index)
    {
        ref readonly var route = ref model.Routes[index];
        return Reprice(index, route.Needs == Needs.None ? route.PlainPrice : Evaluator.PriceOf(index));
    }

    /// <summary>Gives a route a price that is known already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Reprice(int index, Price price)
    {
        ref var route = ref Journal.EditRoute(index);
        Delta += new Score(price.Violation - route.Price.Violation, 0, 0, price.Cost - route.Price.Cost);
        route.Price = price;
        route.HasGainedStops &= !price.IsPossible;
        return price.IsPossible;
    }

    /// <summary>Checks the owner and the price of each route that a complete edit has touched.</summary>
    public void AuditEdit()
    {
        foreach (ref readonly var touched in Journal.TouchedRoutes)
        {
            Audit.CheckOwner(touched.State, Owner);
            var walked = Walker.Evaluate(touched.Route, Sequence(touched.Route), Price.AnyViolation);
            Audit.CheckPrice(model.Routes[touched.Route].Price, walked, touched.Route);
        }
    }

    /// <inheritdoc cref="TailExchange.Exchange"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ExchangeTails(int a, int b) => tails.Exchange(a, b);

    /// <summary>
    /// Takes out each reload that the route is no worse without. One that finds the vehicle at its depot already goes
    /// even if waiting there would miss some traffic, since no driver would understand it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveNeedlessReloads(int index)
    {
        foreach (var reload in model.Duties[index].Reloads)
        {
            if (!model.IsPlaced(reload))
                continue;
            var nodes = Sequence(index);
            var at = nodes.IndexOf(reload);
            var isAtDepot = at == 0 ? model.Duties[index].Duty.IsAtDepot : !model.Sites[nodes[at - 1]].IsStop;
            nodes[(at + 1)..].CopyTo(nodes[at..]);

            var price = model.Routes[index].Price;
            var priceWithout = Walker.Evaluate(index, nodes[..^1], price.Violation);
            var isNoWorse = priceWithout.IsBelow(price with { Cost = price.Cost + LeastReloadSaving });
            var isOnlyAWait = isAtDepot && priceWithout.IsPossible && priceWithout.Violation <= price.Violation;
            if (!isNoWorse && !isOnlyAWait)
                continue;
            Remove(reload, reload);
            Reprice(index, priceWithout);
        }
    }

    /// <summary>
    /// Makes <paramref name="nodes"/> the route, and works out all its figures afresh. False if it breaks a hard rule.
    /// This cannot be undone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Load(int index, ReadOnlySpan<int> nodes)
    {
        Begin();
        var duty = model.Duties[index];
        var links = model.Links;
        ref var route = ref model.Routes[index];

        // With reloads, capacity binds each trip and not the route, so the totals cannot check it.
        var capacity = duty.CanReload || duty.Capacity.Length == 0 ? double.PositiveInfinity : duty.Capacity[0];
        route.Count = nodes.Length;
        route.Length = 0;
        route.Driving = 0;
        route.DropCapacityLeft = capacity;
        route.CollectCapacityLeft = capacity;
        route.FurtherCapacityLeft = FurtherLoad.Of(
            route.OwnNeeds.HasAny(Needs.Loads) ? [] : duty.Capacity,
            unlisted: double.PositiveInfinity
        );
        route.Price = default;
        route.NodeNeeds = default;
        route.HasAffixes = false;
        route.HasGainedStops = true;
        model.Changes.Note(index);

        var previous = route.Start;
        var isConnected = true;
        foreach (var node in nodes)
        {
            links[node].Enter(index);
            route.DropCapacityLeft -= model.Sites[node].Drop;
            route.CollectCapacityLeft -= model.Sites[node].Collect;
            route.FurtherCapacityLeft -= model.Sites[node].Further;
            route.NodeNeeds.Count(model.Sites[node].Needs, sign: 1);
            isConnected &= Join(ref route, index, previous, node);
            previous = node;
        }
        isConnected &= Join(ref route, index, previous, route.End);

        links[route.Start].Leave = duty.Ready;
        links[route.End].Latest = duty.Until;
        links[route.End].Driving = 0;
        var isOnTime = times.Propagate(index, links[route.Start].Next, previous);
        var isWithinCapacity = route.HasRoomFor(default);
        return Reprice(index) && isConnected && isOnTime && isWithinCapacity;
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
        {
            node = links[node].Next;
            nodes[at] = node;
        }
        return nodes.AsSpan(0, route.Count);
    }

    /// <summary>Scores a vehicle that has just come into use or gone out of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CountVehicle(in RouteState route, int countBefore)
    {
        var wasEmpty = countBefore == 0;
        if (route.CountsAsVehicle && wasEmpty != (route.Count == 0))
            Delta += new Score(0, 0, wasEmpty ? 1 : -1, 0);
    }

    /// <summary>Links two nodes, and adds the leg between them to the route. False if that leg is forbidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Join(ref RouteState route, int index, int from, int to) =>
        Join(ref route, index, from, to, model.Length(from, to));

    /// <summary>Counts a node into a route and into the score. The caller links it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Admit(ref RouteState route, int index, int node)
    {
        ref readonly var site = ref model.Sites[node];
        Journal.Edit(node).Enter(index);
        route.DropCapacityLeft -= site.Drop;
        route.CollectCapacityLeft -= site.Collect;
        route.FurtherCapacityLeft -= site.Further;
        route.NodeNeeds.Count(site.Needs, sign: 1);
        route.HasGainedStops = true;
        route.Count++;
        CountVehicle(route, route.Count - 1);
        if (site.IsStop)
            Delta += Score.OfCost(model.MoveCost(site, index)) - model.Stops[node].AbsencePenalty;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Join(ref RouteState route, int index, int from, int to, double length)
    {
        route.Seam = from;
        if (route.HasAffixes)
            model.Affixes.Cut(index, from, to);
        if (to == route.End)
        {
            // An idle vehicle does not drive from its start to its end. One that is underway does,
            // and if its way home is shut, the walker prices that.
            var isUnderway = route.IsRestricted && model.Duties[index].IsUnderway;
            if (isUnderway ? length == double.PositiveInfinity : route.Count == 0)
                length = 0;
        }

        ref var first = ref Journal.Edit(from);
        first.Next = to;
        first.LegOut = length;
        ref var second = ref Journal.Edit(to);
        second.Previous = from;
        second.LegIn = length;
        route.Length += length;
        return length < double.PositiveInfinity;
    }
}
