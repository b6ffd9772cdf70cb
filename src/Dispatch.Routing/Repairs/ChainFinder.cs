using System.Runtime.InteropServices;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Repairs;

/// <summary>
/// Where legs are forbidden, some stops can be reached only by way of others, and inserting one at a time never starts
/// such a route. This looks for a whole chain of them with a small depth-first search.
/// </summary>
internal sealed class ChainFinder(RouteModel model, RouteEditor editor)
{
    private const int MostStops = 24;
    private const int MostSteps = 500;

    private readonly List<int> chain = [];
    private int stepsLeft;

    /// <summary>Stops for an empty route that are worth more served than left out, or null.</summary>
    public List<int>? Find(int route, IEnumerable<int> waiting)
    {
        int[] stops = [.. waiting.Where(node => NeedsChain(route, node)).Take(MostStops)];
        if (stops.Length <= 1)
            return null;

        chain.Clear();
        stepsLeft = MostSteps;
        return TryExtend(route, model.Routes[route].Start, stops, default) ? [.. chain] : null;
    }

    /// <summary>Whether it is a single stop that the route may serve, but cannot drive straight to and from.</summary>
    private bool NeedsChain(int route, int node)
    {
        if (model.IsPlaced(node) || model.Sites[node].IsShipment)
            return false;
        var isDirectlyReachable =
            IsOpen(route, model.Routes[route].Start, node) && IsOpen(route, node, model.Routes[route].End);
        return !isDirectlyReachable && model.Allows(route, node);
    }

    /// <summary><paramref name="absence"/> is what leaving out the chain's stops adds to the score.</summary>
    private bool TryExtend(int route, int last, int[] stops, Score absence)
    {
        if (chain.Count > 0 && IsOpen(route, last, model.Routes[route].End) && IsWorthServing(route, absence))
            return true;

        foreach (var next in stops)
        {
            if (chain.Contains(next) || !IsOpen(route, last, next))
                continue;
            if (stepsLeft == 0)
                return false;

            stepsLeft--;
            chain.Add(next);
            if (TryExtend(route, next, stops, absence + model.Stops[next].AbsencePenalty))
                return true;
            chain.Remove(next);
        }
        return false;
    }

    private bool IsWorthServing(int route, Score absence)
    {
        var price = editor.Walker.Evaluate(route, CollectionsMarshal.AsSpan(chain), 0);
        return price.IsPossible && (Score.OfCost(price.Cost) - absence).IsBelow(0);
    }

    /// <summary>Whether a leg can be driven at all, setting out when the route's vehicle is ready.</summary>
    private bool IsOpen(int route, int from, int to)
    {
        var ready = model.Duties[route].Ready;
        var arrival = editor.Timer.Arrival(
            model.Sites[from].Point,
            model.Sites[to].Point,
            model.Length(from, to),
            ready
        );
        return arrival < double.PositiveInfinity;
    }
}
