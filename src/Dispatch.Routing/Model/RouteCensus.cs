namespace Dispatch.Routing.Model;

/// <summary>Totals over all routes, for use between rounds. Reading one counts only the routes that changed.</summary>
internal sealed class RouteCensus(RouteModel model)
{
    private (int Nodes, bool BreaksCommitment)[] counted = [];
    private RouteTotals totals;

    public RouteTotals Read()
    {
        if (counted.Length < model.RouteSlots)
            Array.Resize(ref counted, model.Routes.Length);

        foreach (var index in model.Changes.Uncounted.Take())
        {
            Count(index, sign: -1);
            counted[index] = (model.Routes[index].Count, model.Routes[index].Price.Violation > 0);
            Count(index, sign: 1);
            totals.Changes++;
        }
        return totals;
    }

    private void Count(int route, int sign)
    {
        var (nodes, breaksCommitment) = counted[route];
        totals.Nodes += sign * nodes;
        totals.Used += nodes > 0 ? sign : 0;
        totals.BreakingCommitments += breaksCommitment ? sign : 0;
    }
}

/// <param name="Nodes">The nodes between the ends of all routes.</param>
/// <param name="Used">The routes that have any.</param>
/// <param name="BreakingCommitments">The routes whose price has a violation.</param>
/// <param name="Changes">How many changes of a route have ever been counted.</param>
internal record struct RouteTotals(int Nodes, int Used, int BreakingCommitments, long Changes)
{
    /// <inheritdoc cref="RouteModel.MeanRouteSize"/>
    public readonly double MeanSize => Math.Max(1, (double)Nodes / Math.Max(1, Used));
}
