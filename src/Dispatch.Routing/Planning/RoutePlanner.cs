using System.Runtime.InteropServices;
using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>
/// Plans routes for jobs and duties that come and go. Make any number of changes, then <see cref="Repair"/>;
/// between changes, <see cref="Improve"/> and <see cref="EndRound"/>. A static solve does each once.
/// </summary>
internal sealed class RoutePlanner : IPlanner
{
    /// <summary>Reordering a driver's stops must gain this share of the price of moving one.</summary>
    private const double ReorderShare = 0.25;
    private readonly RouteModel model;
    private readonly Roster roster;
    private readonly SearchSettings settings;
    private readonly RouteColony colony;
    private readonly Repairer repairer;
    private readonly SavedRoutes beforeRound;
    private Score? scoreBeforeRound;

    public RoutePlanner(Roads roads, SearchSettings settings, Objective objective = Objective.Cost)
    {
        var rng = new Rng(settings.Seed);
        this.settings = settings;
        model = new RouteModel(roads) { FleetFirst = objective == Objective.FleetFirst };
        roster = new Roster(model);
        colony = new RouteColony(model, settings, rng);
        repairer = new Repairer(model, colony.Scout);
        beforeRound = new SavedRoutes(model);
        Codec = new RouteCodec(model, Editor);
    }

    public RouteModel Model => model;

    public RouteCodec Codec { get; }

    /// <summary>The round's classic colony, if the algorithm is one.</summary>
    public AntColony? Classic { get; private set; }

    public Candidate Best => Classic?.Best ?? (scoreBeforeRound is null ? Codec.Write() : colony.Best(Codec));

    public int Size => model.Graph.Members.Length;

    public Score Score => model.Total();

    public double CostUnit => colony.CostUnit();

    /// <summary>The price of taking an order from the route that <see cref="Expect"/> names.</summary>
    public double MovePrice
    {
        get => model.MovePrice;
        set => model.MovePrice = value;
    }

    public IEnumerable<Job> Unplaced => Waiting().Select(node => model.Stops[node].Job);

    private RouteEditor Editor => colony.Scout.Editor;

    public void SetDuty(Duty duty) => roster.SetDuty(duty);

    public void RemoveDuty(DutyKey key) => roster.RemoveDuty(key);

    public void SetJob(Job job) => roster.SetJob(job);

    public void RemoveJob(string id, bool disturbs = true) => roster.RemoveJob(id, disturbs);

    public void Expect(string job, DutyKey? duty)
    {
        if (roster.NodesOf(job) is [var lead, ..])
            model.Sites[lead].Expected = duty is { } key ? roster.Routes.GetValueOrDefault(key, -1) : -1;
    }

    /// <summary>Takes over a new speed profile and traffic. Only routes with a leg that the change covers are looked at again.</summary>
    public void SetRoads(Roads roads, bool disturbs = true)
    {
        var profileVersion = model.Network.ProfileVersion;
        var trafficVersion = model.Network.TrafficVersion;
        model.Network.Update(roads);
        var everywhere = profileVersion != model.Network.ProfileVersion;
        if (!everywhere && trafficVersion == model.Network.TrafficVersion)
            return;
        roster.Loosened |= disturbs;
        foreach (var index in model.RoutesInUse)
        {
            var route = model.Routes[index];
            for (int from = route.Start, to; from != route.End; from = to)
            {
                to = model.Links[from].Next;
                if (
                    !everywhere
                    && !Editor.Timer.Cache.IsCoveredByLastChange(model.Sites[from].Point, model.Sites[to].Point)
                )
                    continue;
                roster.MarkStale(index);
                if (disturbs && model.Sites[to].IsStop)
                    roster.Disturbed.Add(to);
            }
        }
    }

    /// <summary>Proposes a route, as when a stored plan is taken up again. The next repair keeps what is valid of it.</summary>
    public void Seed(DutyKey key, IEnumerable<(string? Order, StopKind Kind)> stops)
    {
        if (!roster.Routes.TryGetValue(key, out var index))
            return;
        var nodes = roster.MarkStale(index);
        var duty = model.Duties[index];
        foreach (var (order, kind) in stops)
        {
            var node = order is null
                ? -1
                : roster.NodesOf(order)?.FirstOrDefault(node => model.Stops[node].Kind == kind, -1) ?? -1;
            if (kind == StopKind.Reload && duty.CanReload)
                duty.Reloads.Add(node = model.AddNode(duty.ReloadSite()));
            if (
                node < 0
                || model.Links[node].Route >= 0
                || (model.Lead(node) != node && !nodes.Contains(model.Lead(node)))
            )
                continue;
            model.Links[node].Route = index;
            nodes.Add(node);
        }
        foreach (
            var half in nodes.FindAll(node =>
                model.Sites[node].Partner >= 0 && !nodes.Contains(model.Sites[node].Partner)
            )
        )
        {
            nodes.Remove(half);
            model.Links[half].Route = RouteModel.Unplaced;
        }
    }

    public void Repair()
    {
        AdaptTrails();
        Features.Survey(model, roster);
        foreach (var (index, nodes) in roster.Stale)
        {
            int[] orders = [.. nodes.Where(node => model.Sites[node].IsStop).Select(model.Lead)];
            repairer.Refit(index, nodes);
            roster.Untried.UnionWith(orders.Where(node => model.Links[node].Route < 0));
        }
        var waiting = Waiting();
        repairer.Place(
            waiting.FindAll(node => roster.Loosened || roster.Untried.Contains(node)),
            waiting.FindAll(node => !roster.Loosened && !roster.Untried.Contains(node))
        );
        var leftOut = Waiting().FindAll(node => roster.Untried.Contains(node) && !model.Stops[node].IsOptional);
        if (leftOut.Count > 0 && model.Fleets.Length > 0)
        {
            colony.PrepareScout();
            repairer.MakeRoom(leftOut.OrderByDescending(node => model.Stops[node].Absence.Missing));
        }
        roster.Stale.Clear();
        roster.Untried.Clear();
        roster.Loosened = false;
    }

    /// <summary>Between rounds: starts again from a solution that may lack orders or break rules, and forgets around <paramref name="disturbed"/>.</summary>
    public void Restart(int[] items, IEnumerable<int> disturbed)
    {
        Codec.Load([]);
        foreach (var (index, codes) in RouteCodec.Routes(items))
            Seed(
                model.Duties[index].Duty.Key,
                codes.Select(code =>
                    code == RouteCodec.Reload
                        ? (null, StopKind.Reload)
                        : ((string?)model.Stops[code].Job.Id, model.Stops[code].Kind)
                )
            );
        roster.Disturbed.UnionWith(disturbed);
        roster.Loosened = true;
        Repair();
    }

    /// <summary>Begins a round unless one is under way. False if there is nothing to search.</summary>
    public bool BeginRound()
    {
        if (Size == 0 || model.Fleets.Length == 0)
            return false;
        if (scoreBeforeRound is not null)
            return true;
        scoreBeforeRound = model.Total();
        beforeRound.SaveAll();
        colony.BeginRound();
        if (settings.Classic is not { } design)
            return true;
        var trails = new RouteTrails(model, design.Periods, design.Colony.Update is MacsUpdate ? 2 : design.Periods);
        Classic = new AntColony(new RouteAnt(model, colony.Scout, Codec, design), trails, design.Colony, Codec.Write());
        trails.ReadGraph();
        return true;
    }

    public void Improve(Budget budget)
    {
        budget.Resume();
        if (budget.AllowsMore && BeginRound())
        {
            if (Classic is null)
                colony.Run(budget);
            else
                Classic.Run(budget);
            if (Classic is not null)
                Codec.Load(Classic.Best.Items);
        }
        budget.Pause();
    }

    /// <summary>Learns from a solution of a planner that was built alike.</summary>
    public void Adopt(Candidate other)
    {
        if (!BeginRound())
            return;
        if (Classic is not null)
            Classic.Adopt(other);
        else if (other.IsBetterThan(Best))
            colony.Adopt(Codec, other);
    }

    public bool EndRound()
    {
        if (scoreBeforeRound is not { } before)
            return false;
        if (Classic is null)
            colony.EndRound();
        else
            Codec.Load(Classic.Best.Items);
        (Classic?.Trails as NeighbourTrails)?.WriteGraph();
        scoreBeforeRound = null;
        Classic = null;
        foreach (var index in model.RoutesInUse.Where(beforeRound.Differs))
        {
            // Working a route out afresh also clears the rounding that its running sums have gathered.
            repairer.Refit(
                index,
                MovePrice > 0 && IsIdleReordering(index) ? beforeRound.Sequence(index) : model.Sequence(index)
            );
        }
        return (model.Total() - before).IsBelow(-1e-9 * Math.Abs(before.Cost));
    }

    /// <summary>The routes that may have changed since the last call.</summary>
    public List<RouteSketch> TakeChangedRoutes()
    {
        List<RouteSketch> sketches = [];
        foreach (var index in model.RoutesInUse.Where(index => model.Duties[index].Changed))
        {
            model.Duties[index].Changed = false;
            sketches.Add(Sketches.Of(model, Editor, index));
        }
        return sketches;
    }

    /// <summary>Ends the round on a solution of this planner, or of one that was built alike, and gives all its routes.</summary>
    public List<RouteSketch> Show(Candidate solution)
    {
        EndRound();
        Codec.Load(solution.Items);
        return [.. RouteCodec.Routes(solution.Items).Select(route => Sketches.Of(model, Editor, route.Index))];
    }

    /// <summary>The cheapest routes that could take a job, each with the job in it. Nothing changes.</summary>
    public List<RouteSketch> Quote(Job job, int most)
    {
        var nodes = roster.AddGuest(job);
        var sketches = Sketches.WithGuest(model, colony.Scout, nodes[0], most);
        foreach (var node in nodes)
            model.FreeNode(node);
        return sketches;
    }

    public StopTrails[] Trails() =>
        StopTrails.Of(model.Graph, node => (model.Stops[node].Job.Id, model.Stops[node].Visit.Place));

    public byte[] SaveTrails()
    {
        (Classic?.Trails as NeighbourTrails)?.WriteGraph();
        return TrailArchive.Save(model.Graph, NameOf);
    }

    public bool LoadTrails(byte[] archive) => TrailArchive.TryLoad(model.Graph, NameOf, archive);

    public string NameOf(int node) =>
        (model.Stops[node].Kind == StopKind.Pickup ? "p" : "d") + model.Stops[node].Job.Id;

    private void AdaptTrails()
    {
        model.Graph.Settle();
        settings.Adaptation.Apply(model.Graph, roster.Disturbed);
        foreach (var node in roster.Retired)
            model.Graph.Remove(node);
        foreach (var node in roster.Retired)
            model.FreeNode(node);
        roster.Disturbed.Clear();
        roster.Retired.Clear();
    }

    private List<int> Waiting()
    {
        List<int> waiting = [];
        foreach (var node in model.Graph.Members)
        {
            if (model.Links[node].Route < 0 && model.Lead(node) == node)
                waiting.Add(node);
        }
        return waiting;
    }

    /// <summary>The route has the stops that its driver expects, in another order, and gains too little by that.</summary>
    private bool IsIdleReordering(int index)
    {
        var old = beforeRound.Sequence(index);
        if (
            old.Count != model.Routes[index].Count
            || !old.TrueForAll(node => model.Links[node].Route == index)
            || !old.Exists(node => model.Sites[node].Expected == index)
        )
            return false;
        var loss =
            Editor.Walker.Price(index, CollectionsMarshal.AsSpan(old), double.MaxValue) - model.Routes[index].Price;
        return loss.IsBelow(new Price(0, ReorderShare * MovePrice));
    }
}
