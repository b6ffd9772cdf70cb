using System.Runtime.InteropServices;

namespace Dispatch.Routing;

/// <summary>
/// Where legs are forbidden, some stops can be reached only by way of others, and inserting one at a time never starts such a route.
/// This looks for one with a small depth-first search.
/// </summary>
internal sealed class Chainer(RouteModel model, RouteEditor editor)
{
    private const int MostStops = 24;
    private const int MostSteps = 500;
    private readonly List<int> path = [];
    private int stepsLeft;
    private double ready;

    /// <summary>Stops for an empty route that are worth more served than left out, or null.</summary>
    public List<int>? Find(int index, IEnumerable<int> waiting)
    {
        var route = model.Routes[index];
        ready = model.Duties[index].Ready;
        int[] cutOff =
        [
            .. waiting
                .Where(node =>
                    model.Links[node].Route < 0
                    && model.Sites[node].Partner < 0
                    && !(IsOpen(route.Start, node) && IsOpen(node, route.End))
                    && model.Allows(index, node)
                )
                .Take(MostStops),
        ];
        path.Clear();
        stepsLeft = MostSteps;
        return cutOff.Length > 1 && Extend(index, route.Start, cutOff, default) ? [.. path] : null;
    }

    private bool Extend(int index, int last, int[] stops, Score saved)
    {
        if (
            path.Count > 0
            && IsOpen(last, model.Routes[index].End)
            && editor.Walker.Price(index, CollectionsMarshal.AsSpan(path), 0) is { IsPossible: true } price
            && (new Score(0, 0, 0, price.Cost) - saved).IsBelow(0)
        )
            return true;
        foreach (var next in stops.Where(next => !path.Contains(next) && IsOpen(last, next)))
        {
            if (stepsLeft-- <= 0)
                return false;
            path.Add(next);
            if (Extend(index, next, stops, saved + model.Stops[next].Absence))
                return true;
            path.Remove(next);
        }
        return false;
    }

    private bool IsOpen(int from, int to) =>
        editor.Timer.Arrival(model.Sites[from].Point, model.Sites[to].Point, model.Length(from, to), ready)
        < double.PositiveInfinity;
}
