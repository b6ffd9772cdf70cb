using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>Saves each record the first time that an edit touches it, so undoing costs only what the edit did.</summary>
internal sealed class Journal(RouteModel model, int owner)
{
    private (int Node, Link Link)[] links = new (int, Link)[256];
    private (int Route, RouteState State)[] routes = new (int, RouteState)[16];
    private int linkCount;
    private int routeCount;

    // Each thread counts in a range of its own, so no two edits share a stamp.
    private long stamp = ((long)owner << 48) + 1;

    public ReadOnlySpan<(int Route, RouteState State)> TouchedRoutes => routes.AsSpan(0, routeCount);

    public void Begin()
    {
        stamp = stamp + 1;
        linkCount = 0;
        routeCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasTouched(in Link link) => link.Stamp == stamp;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasTouched(in RouteState route) => route.Stamp == stamp;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Link Edit(int node)
    {
        ref var link = ref model.Links[node];
        if (link.Stamp != stamp)
        {
            if (linkCount == links.Length)
                Array.Resize(ref links, 2 * linkCount);
            ref var saved = ref links[linkCount++];
            saved.Node = node;
            saved.Link = link;
            link.Stamp = stamp;
        }
        return ref link;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref RouteState EditRoute(int route)
    {
        ref var state = ref model.Routes[route];
        if (state.Stamp != stamp)
        {
            if (routeCount == routes.Length)
                Array.Resize(ref routes, 2 * routeCount);
            ref var saved = ref routes[routeCount++];
            saved.Route = route;
            saved.State = state;
            state.Stamp = stamp;
        }
        return ref state;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo()
    {
        var modelLinks = model.Links;
        var modelRoutes = model.Routes;
        foreach (ref var saved in links.AsSpan(0, linkCount))
            modelLinks[saved.Node] = saved.Link;
        foreach (ref var saved in routes.AsSpan(0, routeCount))
            modelRoutes[saved.Route] = saved.State;
        Begin();
    }
}
