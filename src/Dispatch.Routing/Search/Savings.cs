using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>
/// Clarke and Wright's savings over the neighbour lists: a quick first plan for many orders and like vehicles.
/// It knows only the first load dimension and one window a stop, so its routes are proposals for a repair to check.
/// </summary>
internal sealed class Savings
{
    private readonly RouteModel model;
    private readonly RouteState route;
    private readonly Chain?[] chainOf;

    public Savings(RouteModel model, int sampleRoute)
    {
        this.model = model;
        route = model.Routes[sampleRoute];
        chainOf = new Chain[model.Sites.Length];
    }

    /// <summary>The routes, fullest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<List<int>> Build(List<int> stops)
    {
        foreach (var node in stops)
        {
            ref readonly var site = ref model.Sites[node];
            chainOf[node] = new Chain
            {
                Nodes = [node],
                Load = site.Drop + site.Collect,
                Duration = site.Service,
                Earliest = site.Open,
                Latest = site.Close,
            };
        }
        var losses = new double[stops.Count * model.Graph.Width];
        var pairs = new long[stops.Count * model.Graph.Width];
        var count = 0;
        foreach (var from in stops)
        {
            foreach (var edge in model.Graph.Row(from))
            {
                var loss =
                    edge.Remoteness
                    - edge.Distance
                    + model.Length(from, edge.To)
                    - model.Length(from, route.End)
                    - model.Length(route.Start, edge.To);
                if (chainOf[edge.To] is not null && loss < 0)
                    (losses[count], pairs[count++]) = (loss, (long)from << 32 | (uint)edge.To);
            }
        }
        Array.Sort(losses, pairs, 0, count);
        var reversible = !model.Timed && model.Metric.HasCoordinates;
        foreach (var pair in pairs.AsSpan(0, count))
            Join((int)(pair >> 32), (int)pair, reversible);
        return
        [
            .. stops
                .Where(node => chainOf[node]!.Nodes[0] == node)
                .Select(node => chainOf[node]!.Nodes)
                .OrderByDescending(nodes => nodes.Count),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(int from, int to, bool reversible)
    {
        Chain head = chainOf[from]!;
        Chain tail = chainOf[to]!;
        if (head == tail || head.Load + tail.Load > route.DropRoom)
            return;
        if (reversible && head.Nodes[0] == from)
            head.Nodes.Reverse();
        if (reversible && tail.Nodes[^1] == to)
            tail.Nodes.Reverse();
        if (head.Nodes[^1] != from || tail.Nodes[0] != to)
            return;

        // Joins two stretches of timed stops in constant time (Vidal et al., 2013).
        var offset = head.Duration + model.Length(from, to) * route.Pace;
        var wait = Math.Max(0, tail.Earliest - offset - head.Latest);
        double earliest = Math.Max(tail.Earliest - offset, head.Earliest) - wait;
        double latest = Math.Min(tail.Latest - offset, head.Latest);
        double duration = offset + wait + tail.Duration;
        var start = Math.Max(
            earliest,
            model.Links[route.Start].Leave + model.Length(route.Start, head.Nodes[0]) * route.Pace
        );
        if (
            start > latest
            || head.Earliest + offset > tail.Latest
            || start + duration + model.Length(tail.Nodes[^1], route.End) * route.Pace > model.Sites[route.End].Close
        )
            return;
        head.Load = head.Load + tail.Load;
        head.Earliest = earliest;
        head.Latest = latest;
        head.Duration = duration;
        head.Nodes.AddRange(tail.Nodes);
        foreach (var node in tail.Nodes)
            chainOf[node] = head;
    }

    /// <summary>Stops in a row. Its first may start from <see cref="Earliest"/> to <see cref="Latest"/> at no extra duration.</summary>
    private sealed class Chain
    {
        public required List<int> Nodes;
        public double Load;
        public double Duration;
        public double Earliest;
        public double Latest;
    }
}
