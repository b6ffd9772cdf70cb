using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Packed;

/// <summary>A position in a route of a <see cref="PackedPlan"/>, and the leg that leaves it.</summary>
internal readonly record struct Cut(int Route, int After);

/// <summary>Changes the routes of a <see cref="PackedPlan"/>, and keeps their legs, times and totals true.</summary>
internal sealed class PackedEditor(RouteModel model, PackedPlan plan)
{
    /// <summary>Takes out so many stops that follow a cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(Cut cut, int count)
    {
        ref var route = ref plan.Edit(cut.Route);
        var row = plan.RowOf(route);
        var first = cut.After + 1;
        var rest = route.Count + 2 - (first + count);
        var removedLength = row.Legs[cut.After];
        for (var at = first; at < first + count; at++)
        {
            removedLength += row.Legs[at];
            Release(ref route, row.Nodes[at]);
        }

        var leg = plan.Length(row, cut.After, row, first + count);
        row.CopyTo(first + count, row, first, rest, plan.IsTimed);
        row.Legs[cut.After] = leg;
        route.Length += leg - removedLength;
        if (plan.IsTimed)
            Retime(ref route, forwardFrom: first, backwardFrom: cut.After);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Insert(int node, Cut cut)
    {
        ref var route = ref plan.Edit(cut.Route);
        ref readonly var stop = ref plan.Stops[node];
        var row = plan.RowOf(route);
        var at = cut.After + 1;
        var legIn = plan.Units.Length(row.X[cut.After] - stop.X, row.Y[cut.After] - stop.Y);
        var legOut = plan.Units.Length(row.X[at] - stop.X, row.Y[at] - stop.Y);
        route.Length += legIn + legOut - row.Legs[cut.After];

        row.ShiftUp(at, route.Count + 2 - at, plan.IsTimed);
        row.Legs[cut.After] = legIn;
        row.Legs[at] = legOut;
        Put(row, at, node);
        Admit(ref route, node);
        if (plan.IsTimed)
            Retime(ref route, forwardFrom: at, backwardFrom: at);
    }

    /// <summary>Gives a route other stops. They may not be read from its own row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace(int index, ReadOnlySpan<int> stops)
    {
        ref var route = ref plan.Edit(index);
        foreach (var node in plan.StopsOf(route))
            Release(ref route, node);
        foreach (var node in stops)
            Admit(ref route, node);
        LayOut(ref route, stops);
    }

    /// <summary>Writes the whole row of a route whose totals count these stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LayOut(ref PackedRoute route, ReadOnlySpan<int> stops)
    {
        ref readonly var ends = ref model.Routes[route.Slot];
        var row = plan.RowOf(route);
        Put(row, 0, ends.Start);
        for (var at = 0; at < stops.Length; at++)
            Put(row, at + 1, stops[at]);
        Put(row, stops.Length + 1, ends.End);

        float length = 0;
        for (var at = 0; at <= stops.Length; at++)
        {
            row.Legs[at] = plan.Length(row, at, row, at + 1);
            length += row.Legs[at];
        }
        route.Length = length;
        if (!plan.IsTimed)
            return;

        row.Leave[0] = plan.Stops[ends.Start].Open;
        row.Latest[stops.Length + 1] = plan.Stops[ends.End].Close;
        Retime(ref route, forwardFrom: 1, backwardFrom: stops.Length);
    }

    /// <summary>NaN equals no time, so <see cref="Retime"/> cannot stop early here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(in PackedRow row, int at, int node)
    {
        ref readonly var stop = ref plan.Stops[node];
        row.Nodes[at] = node;
        row.X[at] = stop.X;
        row.Y[at] = stop.Y;
        row.Leave[at] = float.NaN;
        row.Latest[at] = float.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Admit(ref PackedRoute route, int node)
    {
        ref readonly var stop = ref plan.Stops[node];
        route.Take(stop);
        if (stop.PrefersRoutes)
            route.MoveCost += model.MoveCost(model.Sites[node], route.Slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Release(ref PackedRoute route, int node)
    {
        ref readonly var stop = ref plan.Stops[node];
        route.GiveUp(stop);
        if (stop.PrefersRoutes)
            route.MoveCost -= model.MoveCost(model.Sites[node], route.Slot);
    }

    /// <summary>
    /// Carries earliest times forward and latest times backward, each until nothing changes. A vehicle that is late
    /// goes on as if it had come just in time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Retime(ref PackedRoute route, int forwardFrom, int backwardFrom)
    {
        var row = plan.RowOf(route);
        var stops = plan.Stops;
        var pace = route.Pace;

        var mayBeLate = route.IsLate;
        var leave = row.Leave[forwardFrom - 1];
        for (var at = forwardFrom; at <= route.Count + 1; at++)
        {
            ref readonly var stop = ref stops[row.Nodes[at]];
            var arrival = leave + row.Legs[at - 1] * pace;
            mayBeLate |= arrival > stop.Close;
            leave = stop.Clamp(arrival) + stop.Service;
            if (leave == row.Leave[at])
                break;
            row.Leave[at] = leave;
        }

        var latest = row.Latest[backwardFrom + 1];
        for (var at = backwardFrom; at > 0; at--)
        {
            ref readonly var stop = ref stops[row.Nodes[at]];
            latest = stop.Clamp(latest - (row.Legs[at] * pace + stop.Service));
            if (latest == row.Latest[at])
                break;
            row.Latest[at] = latest;
        }

        if (mayBeLate)
            route.Lateness = LatenessOf(route);
    }

    /// <summary>An empty route is not driven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private float LatenessOf(in PackedRoute route)
    {
        var row = plan.RowOf(route);
        float lateness = 0;
        for (var at = 0; at <= route.Count; at++)
        {
            var arrival = row.Leave[at] + row.Legs[at] * route.Pace;
            lateness += float.MaxNative(0, arrival - plan.Stops[row.Nodes[at + 1]].Close);
        }
        return route.Count == 0 ? 0 : lateness;
    }
}
