using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>An ant that starts from the colony's solution, tears out a few strings, puts them back, and keeps or undoes the result.</summary>
internal sealed class FocusedAnt
{
    // The chances that an ant starts at a waiting order, changes a route's vehicle, crosses two routes, is bold, or may open a route at will.
    private const double ChanceOfWaitingStart = 0.2;
    private const double ChanceOfSwap = 0.1;
    private const double ChanceOfCrossing = 0.4;
    private const double ChanceOfBoldness = 0.3;
    private const double ChanceOfOpening = 0.05;

    /// <summary>Under windows, the route that passes at the right time may have no stop nearby, so a failed insertion sometimes looks everywhere.</summary>
    private const double ChanceOfFullScan = 0.4;

    /// <summary>A route that is nearly empty has few stops to draw an ant, and much to gain from one.</summary>
    private const double ChanceOfSmallRoute = 0.05;
    private const double Blink = 0.01;
    private readonly RouteModel model;
    private readonly Ruin ruin;
    private double[] keys = new double[256];

    public FocusedAnt(RouteModel model, int owner, Rng rng)
    {
        this.model = model;
        Rng = rng;
        Editor = new RouteEditor(model, owner);
        Inserter = new Inserter(model, Editor, rng);
        ruin = new Ruin(model, Editor, rng);
        Crossing = new Crossing(model, Editor);
    }

    public Rng Rng { get; }
    public RouteEditor Editor { get; }
    public Inserter Inserter { get; }
    public Crossing Crossing { get; }

    /// <summary>This thread's stops.</summary>
    public List<int> Territory { get; } = [];

    /// <summary>This thread's orders that must be served and are in no route.</summary>
    public List<int> Waiting { get; } = [];

    /// <summary>While a route is being emptied: how often each order has been left out. Those count for more.</summary>
    public long[]? Absences { get; set; }

    public double MeanRouteSize
    {
        set => ruin.MeanRouteSize = value;
    }

    /// <summary>Routes that lately had under half the usual number of stops, and could be closed.</summary>
    public List<int> SmallRoutes { get; init; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PickStart(Focus focus)
    {
        if (Waiting.Count > 0 && Rng.Chance(Absences is null ? ChanceOfWaitingStart : 0.5))
            return Waiting[Rng.Next(Waiting.Count)];
        return
            SmallRoutes.Count > 0
            && Rng.Chance(ChanceOfSmallRoute)
            && AnyStopOf(SmallRoutes[Rng.Next(SmallRoutes.Count)]) is >= 0 and var stop
            ? stop
            : focus.PickStart(CollectionsMarshal.AsSpan(Territory), Rng);
    }

    /// <summary>True if the result was kept; the editor then holds the change in score, and the routes that changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(int start, double tolerance)
    {
        Editor.Begin();
        if (ruin.Tear(start) && Shake() && Rebuild(start, tolerance) && Accepts(tolerance))
        {
            NoteWaiting();
            return true;
        }
        Editor.Journal.Undo();
        return false;
    }

    /// <summary>-1 if the route is empty or another thread's, or the draw falls on a reload.</summary>
    private int AnyStopOf(int index) =>
        model.Routes[index].Owner == Editor.Owner
        && Editor.Sequence(index) is [_, ..] nodes
        && nodes[Rng.Next(nodes.Length)] is var node
        && model.Sites[node].IsStop
            ? node
            : -1;

    /// <summary>While the torn routes have slack, sometimes crosses two of them at their cuts, or gives one to another kind of vehicle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shake()
    {
        var cuts = ruin.Cuts;
        var links = model.Links;
        if (Waiting.Count > 0)
            ruin.TakeWaiting(Waiting[Rng.Next(Waiting.Count)]);
        if (
            model.Fleets.Length > 1
            && Rng.Next(model.RouteSlots) is var other
            && model.Routes[other].Count > 0
            && model.Routes[other].Owner == Editor.Owner
        )
            ruin.AddEnds(other);
        if (cuts.IsEmpty || links[cuts[0]].Route < 0)
            return true;
        var index = links[cuts[0]].Route;
        if (model.Fleets.Length > 1 && Rng.Chance(ChanceOfSwap))
        {
            var target = Rng.Chance(0.7) ? Inserter.EmptyRoute(Rng.Next(model.Fleets.Length)) : links[cuts[^1]].Route;
            return target < 0
                || target == index
                || Editor.ExchangeTails(model.Routes[index].Start, model.Routes[target].Start);
        }
        if (cuts.Length < 2 || !Rng.Chance(ChanceOfCrossing))
            return true;
        int first = cuts[0];
        int second = cuts[1 + Rng.Next(cuts.Length - 1)];
        return links[second].Route < 0
            || links[second].Route == index
            || !Crossing.IsOnTime(first, second)
            || Editor.ExchangeTails(first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Rebuild(int start, double tolerance)
    {
        var loose = ruin.Loose;
        Order(loose, start);
        Score pending = default;
        foreach (var node in loose)
            pending += model.Stops[node].Absence;
        // A bold ant takes on orders at a loss, since a route or a detour may pay only once it serves several.
        var boldness = Rng.Chance(ChanceOfBoldness) ? 1 / (Rng.NextDouble() + 1e-3) : 1;
        Inserter.OpeningDiscount = boldness > 1 ? Rng.NextDouble() : 0;
        Inserter.IsEagerToOpen = !model.Timed || model.Fleets.Length > 1 || Rng.Chance(ChanceOfOpening);
        var bounded = Absences is null && !model.HasViolation;
        foreach (var node in loose)
        {
            var stop = model.Stops[node];
            // The best that could still happen is that every loose order goes back for nothing.
            var hope = Editor.Delta - pending;
            if (bounded && hope.Violation <= Score.Noise && !hope.IsBelow(tolerance))
                return false;
            var budget =
                bounded && hope is { Missing: 0, Vehicles: 0 } ? tolerance - hope.Cost : double.PositiveInfinity;
            var limit = stop.IsOptional ? Math.Min(budget, stop.Absence.Cost * boldness) : budget;
            pending -= stop.Absence;

            var found = Inserter.FindNearby(node, limit, ruin.Gaps, Blink);
            if (
                !found
                && !stop.IsOptional
                && LooksEverywhere(limit, isAtStake: node == start || Absences is not null || hope.Vehicles < 0)
            )
                found = Inserter.FindAnywhere(node, limit, force: false);
            if (found && !Inserter.Apply(node))
                return false;
        }
        if (!model.HasReloads)
            return true;
        foreach (ref readonly var touched in Editor.Journal.TouchedRoutes)
            Editor.DropSpareReloads(touched.Route);
        return true;
    }

    /// <summary>After a failed insertion: with no limit on cost, only for an order that this ant is about; with one, now and then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool LooksEverywhere(double limit, bool isAtStake) =>
        limit == double.PositiveInfinity
            ? isAtStake
            : model.Timed && Rng.Chance(model.HasReloads ? ChanceOfFullScan / 10 : ChanceOfFullScan);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Accepts(double tolerance)
    {
        var delta = Editor.Delta;
        if (Absences is not { } absences)
            return delta.IsBelow(tolerance);
        long weight = 0;
        foreach (var node in ruin.Loose)
        {
            if (model.Links[node].Route < 0)
                weight += absences[node];
            if (Waiting.Contains(node))
                weight -= absences[node];
        }
        return delta.Violation <= Score.Noise
            && (delta.Missing < 0 || weight < 0 || (weight == 0 && delta.Missing == 0 && delta.Cost < tolerance));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteWaiting()
    {
        if (Waiting.Count == 0 && Editor.Delta.Missing == 0)
            return;
        foreach (var node in ruin.Loose)
        {
            if (model.Links[node].Route >= 0)
                Waiting.Remove(node);
            else if (!model.Stops[node].IsOptional && !Waiting.Contains(node))
                Waiting.Add(node);
        }
    }

    /// <summary>Each ant puts its orders back in one of several orders: at random, or by load, distance from the depot or window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Order(Span<int> loose, int start)
    {
        if (keys.Length < loose.Length)
            keys = new double[2 * loose.Length];
        var rule = Rng.Next(model.Timed ? 15 : 11);
        var depot = Editor.Journal.TouchedRoutes is [var touched, ..] ? touched.State.Start : start;
        for (var next = 0; next < loose.Length; next++)
        {
            var node = loose[next];
            ref readonly var site = ref model.Sites[node];
            var key = rule switch
            {
                < 4 => Rng.NextDouble(),
                < 8 => Rng.NextDouble() * 1e-3 - site.Drop - site.Collect,
                < 10 => -model.Length(depot, node),
                10 => model.Length(depot, node),
                11 or 12 => site.Close - site.Open,
                13 => site.Open,
                _ => -site.Close,
            };
            // An order that was waiting goes first, or the others would take the room that was made for it.
            if (node == start && Waiting.Count > 0 && Waiting.Contains(node))
                key = double.NegativeInfinity;
            var at = next;
            for (; at > 0 && keys[at - 1] > key; at--)
                (keys[at], loose[at]) = (keys[at - 1], loose[at - 1]);
            keys[at] = key;
            loose[at] = node;
        }
    }
}
