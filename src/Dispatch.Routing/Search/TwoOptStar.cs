using System.Runtime.CompilerServices;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Search;

/// <summary>
/// The 2-opt* move: swaps the tails of two routes, so that a stop meets one of its neighbours. It is cheap, so an ant
/// tries it first. Strings are too short to make such a change to long routes.
/// </summary>
internal sealed class TwoOptStar(RouteModel model, RouteEditor editor)
{
    private const int NeighboursTried = 20;

    /// <summary>Makes the move with the first neighbour that looks good enough. True if it was kept.</summary>
    /// <param name="stop">The stop that is to meet a neighbour.</param>
    /// <param name="leads">Whether the stop is to come before the neighbour, or after it.</param>
    /// <param name="tolerance">The move must add less than this to the cost.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(int stop, bool leads, double tolerance)
    {
        var links = model.Links;
        var route = links[stop].Route;
        if (route < 0)
            return false;

        var allowedLength = tolerance / model.Routes[route].Rate;
        var neighbours = model.Graph.Row(stop);
        foreach (var edge in neighbours[..Math.Min(neighbours.Length, NeighboursTried)])
        {
            var otherRoute = links[edge.To].Route;
            if (otherRoute < 0 || otherRoute == route || !editor.Owns(otherRoute))
                continue;

            // The legs after a and b go. The edge is one of the two new legs, and the other is measured last.
            var a = leads ? stop : edge.To;
            var b = links[leads ? edge.To : stop].Previous;
            var addedLength = edge.Distance - links[a].LegOut - links[b].LegOut;
            if (!(addedLength < allowedLength) || !IsOnTime(a, b))
                continue;
            if (addedLength + model.Length(b, links[a].Next) >= allowedLength)
                continue;

            editor.Begin();
            if (editor.ExchangeTails(a, b) && editor.Delta.IsBelow(tolerance))
                return true;
            editor.Journal.Undo();
            return false;
        }
        return false;
    }

    /// <summary>Whether each of two nodes could go on with the other's tail without missing a window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOnTime(int a, int b) =>
        !model.IsTimed || (ReachesInTime(a, model.Links[b].Next) && ReachesInTime(b, model.Links[a].Next));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ReachesInTime(int from, int to)
    {
        ref readonly var link = ref model.Links[from];
        var arrival = link.Leave + model.Length(from, to) * model.Routes[link.Route].Pace;
        return arrival <= model.Links[to].Latest;
    }
}
