using Dispatch.Colony;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Rebuilding;

/// <summary>
/// Where a detour can be quicker than the direct leg, some stops can be served only together, and inserting one at a
/// time never gets there. This opens gaps in a few routes, and shares out their nodes and some waiting orders in the
/// best way that a <see cref="FillingSearch"/> of each gap finds.
/// </summary>
internal sealed class GapRefiller(RouteModel model, RouteEditor editor, RouteRewriter rewriter, Rng rng)
{
    /// <summary>Sharing nodes out between gaps takes up to four to the power of this many steps.</summary>
    private const int MostNodesShared = 9;

    private const int MostRoutesOfSmallPlan = 4;
    private const int MostGapsAroundOrder = 2;
    private const int LongestGap = 3;

    // The steps for one gap. The first is enough for every order of seven stops.
    private const int StepsInSmallPlan = 120_000;
    private const int StepsAroundOrder = 5_000;

    private readonly GapBounds bounds = new(model, editor);

    /// <summary>Between coordinates, with no traffic, the direct leg is always the quickest.</summary>
    public bool MayHaveShortCuts => !model.Metric.HasShortestLegs || model.Network.VariesWithTime;

    public bool IsPlanSmall => model.Graph.Members.Length <= MostNodesShared;

    public bool IsWaiting(int node) => !model.IsPlaced(node) && model.IsUncommittedStop(node);

    /// <summary>Plans all of a small plan anew. Each of these methods returns whether it gained.</summary>
    public bool TryWholePlan(Budget budget)
    {
        int[] routes = [.. model.RoutesInUse];
        rng.Shuffle(routes.AsSpan());

        // Idle vehicles of other types come before a second of the same.
        var ranked = routes
            .GroupBy(route => model.Routes[route].Count > 0 ? null : model.Duties[route].TypeKey)
            .SelectMany(alike => alike.Select((route, rank) => (Route: route, Rank: alike.Key is null ? -1 : rank)))
            .OrderBy(entry => entry.Rank);
        List<Section> gaps =
        [
            .. ranked.Take(MostRoutesOfSmallPlan).Select(entry => Section.WholeOf(model, entry.Route)),
        ];
        return TryRefill(gaps, [.. model.Graph.Members.ToArray().Where(IsWaiting)], StepsInSmallPlan, budget);
    }

    /// <summary>Fills an idle route with a waiting order and those that lie around it.</summary>
    public bool TryIdleRoute(int route, int order) =>
        TryRefill([Section.WholeOf(model, route)], WaitingAround(order, FillingSearch.MostNodes), StepsAroundOrder);

    /// <summary>Opens gaps at a waiting order's neighbours. Unless the idle route is -1, it may be used too.</summary>
    public bool TryAround(int order, int idleRoute)
    {
        List<Section> gaps = [];
        var wanted = 1 + rng.Next(MostGapsAroundOrder);
        foreach (var edge in model.Graph.Row(order))
        {
            var route = model.Links[edge.To].Route;
            if (route >= 0 && gaps.Count < wanted && !gaps.Exists(gap => gap.Route == route) && rng.Chance(0.5))
                gaps.Add(DrawGapAt(edge.To));
        }
        if (idleRoute >= 0)
            gaps.Add(Section.WholeOf(model, idleRoute));

        var waiting = WaitingAround(order, MostNodesShared - gaps.Sum(gap => gap.Count));
        return TryRefill(gaps, waiting, StepsAroundOrder);
    }

    /// <summary>The best of each subset that two sets of gaps can serve between them.</summary>
    private static Dictionary<ulong, Share> Combine(Dictionary<ulong, Share> shares, Dictionary<ulong, Filling> next)
    {
        Dictionary<ulong, Share> combined = [];
        foreach (var (taken, share) in shares)
        {
            foreach (var (added, filling) in next)
            {
                if ((taken & added) != 0)
                    continue;
                var score = share.Score + filling.Score;
                if (!combined.TryGetValue(taken | added, out var known) || (score - known.Score).IsBelow(0))
                    combined[taken | added] = new Share([.. share.Fillings, filling.Nodes], score);
            }
        }
        return combined;
    }

    private Section DrawGapAt(int node)
    {
        var route = Section.WholeOf(model, model.Links[node].Route);
        var from = Math.Max(route.From, Array.IndexOf(route.Path, node) - rng.Next(LongestGap));
        return route with { From = from, To = Math.Min(route.To, from + LongestGap) };
    }

    /// <summary>The stops of an order and of others that wait, spreading from neighbour to neighbour.</summary>
    private List<int> WaitingAround(int order, int most)
    {
        List<int> stops = [];
        Add(order);
        for (var at = 0; at < stops.Count && stops.Count < most; at++)
        {
            foreach (var edge in model.Graph.Row(stops[at]))
                Add(edge.To);
        }
        return stops;

        void Add(int node)
        {
            if (!IsWaiting(node) || stops.Contains(node))
                return;
            int[] ofOrder = model.Sites[node].IsShipment ? [node, model.Sites[node].Partner] : [node];
            if (stops.Count + ofOrder.Length <= most)
                stops.AddRange(ofOrder);
        }
    }

    private bool TryRefill(List<Section> gaps, List<int> waiting, int steps, Budget? budget = null)
    {
        int[] pool = [.. gaps.SelectMany(gap => gap.Nodes.ToArray()), .. waiting];
        Dictionary<ulong, Share> shares = new() { [0] = new Share([], default) };
        foreach (var gap in gaps)
        {
            if (budget?.AllowsMore == false)
                return false;
            shares = Combine(shares, new FillingSearch(model, bounds, rewriter, pool, gap).Run(steps));
        }
        if (shares.Count == 0)
            return false;

        var best = shares.Values.Aggregate((least, share) => (share.Score - least.Score).IsBelow(0) ? share : least);
        return rewriter.TryRewrite([.. gaps.Zip(best.Fillings, (gap, nodes) => gap.ReplacedBy(nodes))]);
    }

    /// <summary>The nodes for each of the first so many gaps.</summary>
    private readonly record struct Share(int[][] Fillings, Score Score);
}
