namespace Dispatch.Routing.Model;

/// <summary>Writes <see cref="Site.ExpectedRoute"/>, and knows which stops each route expects.</summary>
internal sealed class Expectations(RouteModel model)
{
    private readonly Dictionary<int, HashSet<int>> stopsOfRoute = [];

    /// <summary>Makes a route expect a stop, or none if it is -1. Returns the route that did.</summary>
    public int Exchange(int node, int route)
    {
        var old = model.Sites[node].ExpectedRoute;
        if (old == route)
            return old;

        model.Sites[node].ExpectedRoute = route;
        if (old >= 0)
            stopsOfRoute[old].Remove(node);
        if (route < 0)
            return old;

        if (stopsOfRoute.TryGetValue(route, out var stops))
            stops.Add(node);
        else
            stopsOfRoute[route] = [node];
        return old;
    }

    public void ForgetRoute(int route)
    {
        if (!stopsOfRoute.Remove(route, out var stops))
            return;

        foreach (var node in stops)
            model.Sites[node].ExpectedRoute = -1;
    }
}
