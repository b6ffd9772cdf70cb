using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>
/// The cheap move that an ant tries first: swap the tails of two routes so that a stop meets a neighbour (2-opt*).
/// Strings are too short to do that to long routes.
/// </summary>
internal sealed class Crossing(RouteModel model, RouteEditor editor)
{
    private const int Neighbours = 20;

    /// <summary>Tries the first neighbour that looks good enough, after <paramref name="stop"/> if it <paramref name="leads"/> and else before it. True if the move was kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(int stop, bool leads, double tolerance)
    {
        var links = model.Links;
        var row = model.Graph.Row(stop);
        var index = links[stop].Route;
        if (index < 0)
            return false;
        var allowed = tolerance / model.Routes[index].Rate;
        foreach (var edge in row[..Math.Min(row.Length, Neighbours)])
        {
            var other = links[edge.To].Route;
            if (other < 0 || other == index || model.Routes[other].Owner != editor.Owner)
                continue;
            // The legs after a and b are the two that go.
            var (a, b) = leads ? (stop, links[edge.To].Previous) : (edge.To, links[stop].Previous);
            var added = edge.Distance - links[a].LegOut - links[b].LegOut;
            if (!(added < allowed) || !IsOnTime(a, b) || added + model.Length(b, links[a].Next) >= allowed)
                continue;
            editor.Begin();
            if (editor.ExchangeTails(a, b) && editor.Delta.IsBelow(tolerance))
                return true;
            editor.Journal.Undo();
            break;
        }
        return false;
    }

    /// <summary>Whether each of two routes could go on with the other's tail without missing a window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOnTime(int a, int b) =>
        !model.Timed || (Reaches(a, model.Links[b].Next) && Reaches(b, model.Links[a].Next));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Reaches(int from, int to) =>
        model.Links[from].Leave + model.Length(from, to) * model.Routes[model.Links[from].Route].Pace
        <= model.Links[to].Latest;
}
