using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>Keeps the model's slots in step with named jobs and duties, and notes what each change leaves to be repaired.</summary>
internal sealed class Roster(RouteModel model)
{
    private readonly Dictionary<string, int[]> nodesOfJob = [];
    private readonly Dictionary<DutyKey, int> routeOfDuty = [];

    public IReadOnlyDictionary<DutyKey, int> Routes => routeOfDuty;

    /// <summary>Routes whose figures are stale, each with the nodes that it should hold.</summary>
    public Dictionary<int, List<int>> Stale { get; } = [];

    /// <summary>Orders that have not been tried since they came, changed or lost their place.</summary>
    public HashSet<int> Untried { get; } = [];

    /// <summary>Stops around which the trails should forget.</summary>
    public HashSet<int> Disturbed { get; } = [];

    /// <summary>Stops that are gone, and stay in the trails only until those have adapted.</summary>
    public List<int> Retired { get; } = [];

    /// <summary>Room may have been freed, so every waiting order deserves another try.</summary>
    public bool Loosened { get; set; }

    public int[]? NodesOf(string job) => nodesOfJob.GetValueOrDefault(job);

    public List<int> MarkStale(int route) =>
        Stale.TryGetValue(route, out var nodes) ? nodes : Stale[route] = model.Sequence(route);

    public void SetDuty(Duty duty)
    {
        if (!routeOfDuty.TryGetValue(duty.Key, out var index))
            routeOfDuty[duty.Key] = index = model.AddRoute();
        var old = (DutyRules?)model.Duties[index];
        var rules = model.Duties[index] = new DutyRules(
            duty,
            old?.Duty.Vehicle == duty.Vehicle ? old.Skills : new SkillSet(duty.Vehicle.Skills, model.SkillNumbers),
            old?.Reloads ?? [],
            model.Metric
        );
        var start = model.Routes[index].Start;
        var end = model.Routes[index].End;
        // A point that has not moved keeps its serial, and so its cached legs.
        model.Sites[start] = EndSite(
            old?.Duty.From == duty.From ? model.Sites[start].Point : model.Metric.PointAt(duty.From),
            double.PositiveInfinity
        );
        model.Sites[end] = EndSite(
            old is not null && old.Duty.To == duty.To ? model.Sites[end].Point : model.Metric.PointAt(duty.To),
            rules.Until
        );
        var nodes = MarkStale(index);
        Loosened |=
            old is null
            || old.Duty.Vehicle != duty.Vehicle
            || duty.Ready < old.Ready
            || (duty.AtDepot && !old.Duty.AtDepot)
            || (old.Duty.Sealed && !duty.Sealed);
        if (old is null || old.Duty.Vehicle == duty.Vehicle)
            return;
        foreach (var reload in rules.Reloads)
            model.Sites[reload] = rules.ReloadSite();
        Disturbed.UnionWith(nodes.Where(node => model.Sites[node].IsStop));
    }

    public void RemoveDuty(DutyKey key)
    {
        if (!routeOfDuty.Remove(key, out var index))
            return;
        foreach (var node in MarkStale(index).Where(node => model.Sites[node].IsStop))
        {
            model.Links[node].Route = RouteModel.Unplaced;
            Untried.Add(model.Lead(node));
            Disturbed.Add(node);
        }
        foreach (
            var node in nodesOfJob.Values.SelectMany(nodes => nodes).Where(node => model.Sites[node].Expected == index)
        )
            model.Sites[node].Expected = -1;
        Stale.Remove(index);
        model.FreeRoute(index);
    }

    /// <summary>A changed job stays where it is in its route, as long as its remaining stops keep their places and windows.</summary>
    public void SetJob(Job job)
    {
        var old = NodesOf(job.Id) ?? [];
        var expected = old.Length > 0 ? model.Sites[old[0]].Expected : -1;
        var rules = Rules(job);
        int[] nodes =
        [
            .. rules.Select(stop =>
                Array.FindIndex(old, node => IsAlike(node, stop)) is >= 0 and var at ? old[at] : -1
            ),
        ];
        if (nodes.Contains(-1))
        {
            Retire(old, disturbs: true);
            nodes = AddNodes(rules);
            foreach (var node in nodes)
                model.Graph.Add(node);
            Disturbed.UnionWith(nodes);
        }
        else
        {
            Retire(old.Except(nodes), disturbs: false);
            Loosened |=
                model.Stops[nodes[0]].Job.Order != job.Order || (model.Stops[nodes[0]].IsCommitted && !job.IsCommitted);
            Describe(nodes, rules, [.. nodes.Select(node => model.Sites[node].Point)]);
            if (model.Links[nodes[0]].Route is >= 0 and var route)
                MarkStale(route);
        }
        model.Sites[nodes[0]].Expected = expected;
        nodesOfJob[job.Id] = nodes;
        Untried.Add(nodes[0]);
    }

    /// <summary>Work that ends as planned <paramref name="disturbs"/> nothing; a cancellation does.</summary>
    public void RemoveJob(string id, bool disturbs)
    {
        if (nodesOfJob.Remove(id, out var nodes))
            Retire(nodes, disturbs);
    }

    /// <summary>Nodes for a job that is only being priced. The caller frees them.</summary>
    public int[] AddGuest(Job job) => AddNodes(Rules(job));

    private static Site EndSite(Point point, double close) =>
        new()
        {
            Point = point,
            Close = close,
            Partner = -1,
            Expected = -1,
        };

    private StopRules[] Rules(Job job)
    {
        var skills = new SkillSet(job.Order.Skills, model.SkillNumbers);
        return [.. job.Stops.Select(kind => new StopRules(job, kind, skills))];
    }

    private bool IsAlike(int node, StopRules stop)
    {
        var known = model.Stops[node];
        return known.Kind == stop.Kind
            && known.Visit.Place == stop.Visit.Place
            && known.Visit.Service == stop.Visit.Service
            && known.MaxLate == stop.MaxLate
            && known.Windows.AsSpan().SequenceEqual<Window>(stop.Windows);
    }

    private int[] AddNodes(StopRules[] rules)
    {
        int[] nodes = [.. rules.Select(_ => model.AddNode(default))];
        Describe(nodes, rules, [.. rules.Select(stop => model.Metric.PointAt(stop.Visit.Place))]);
        return nodes;
    }

    private void Describe(int[] nodes, StopRules[] rules, Point[] points)
    {
        for (var at = 0; at < nodes.Length; at++)
            (model.Stops[nodes[at]], model.Sites[nodes[at]]) = (
                rules[at],
                rules[at].ToSite(points[at]) with
                {
                    Partner = nodes.Length == 2 ? nodes[1 - at] : -1,
                }
            );
    }

    private void Retire(IEnumerable<int> nodes, bool disturbs)
    {
        foreach (var node in nodes)
        {
            if (model.Links[node].Route is >= 0 and var route)
                MarkStale(route).Remove(node);
            model.Links[node].Route = RouteModel.Unplaced;
            Untried.Remove(node);
            Retired.Add(node);
            if (disturbs)
                Disturbed.Add(node);
            Loosened |= disturbs;
        }
    }
}
