using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Packed;

/// <summary>
/// One thread's routes, copied out of the model into rows for a batch of <see cref="PackedAnt"/>s. It knows their
/// lengths, loads and windows, and no other rule. An edit works on copies of the rows that it touches, and is then kept
/// or undone.
/// </summary>
internal sealed class PackedPlan
{
    /// <summary>The route of every stop that is not in this plan. It has no room.</summary>
    public const int Elsewhere = 0;

    /// <summary>The most routes that one edit may touch.</summary>
    public const int MostTouched = 32;

    // By node.
    public PackedStop[] Stops = [];

    /// <summary>As of the last edit that was kept.</summary>
    public int[] RouteOf = [];

    public PackedRoute[] Routes = [];
    public PackedUnits Units;

    private readonly int[] touched = new int[MostTouched];
    private readonly PackedRoute[] saved = new PackedRoute[MostTouched];

    /// <summary>The rows that no route has. Each touched route has swapped its own for one of the first.</summary>
    private readonly int[] spareRows = new int[MostTouched];

    private float[] cells = [];
    private int width;
    private int touchedCount;
    private int stamp;

    public bool IsTimed { get; private set; }

    /// <summary>How many routes it has, with <see cref="Elsewhere"/>.</summary>
    public int RouteCount { get; private set; }

    /// <summary>The most stops that a row holds.</summary>
    public int MostStops => width - PackedRow.Margin;

    /// <summary>The routes that this edit has touched.</summary>
    public ReadOnlySpan<int> Touched => touched.AsSpan(0, touchedCount);

    /// <summary>Each of the <see cref="Touched"/> routes as it was before.</summary>
    public ReadOnlySpan<PackedRoute> Saved => saved.AsSpan(0, touchedCount);

    /// <summary>Empties the plan, and makes room for so many routes of up to so many stops.</summary>
    public void Clear(RouteModel model, int routes, int mostStops)
    {
        IsTimed = model.IsTimed;
        width = (mostStops + PackedRow.Margin + PackedRow.Block) & -PackedRow.Block;
        var rowSize = PackedRow.Columns * width;
        Grow(ref cells, (MostTouched + 1 + routes) * rowSize);
        Grow(ref Routes, 1 + routes);
        Grow(ref Stops, model.Sites.Length);
        Grow(ref RouteOf, model.Sites.Length);

        Array.Fill(RouteOf, Elsewhere);
        for (var spare = 0; spare < MostTouched; spare++)
            spareRows[spare] = spare * rowSize;
        stamp = 0;
        RouteCount = 0;
        Add(default);
    }

    /// <summary>Gives a route a row, which the caller fills, and returns its number.</summary>
    public int Add(in PackedRoute route)
    {
        Routes[RouteCount] = route with { Row = (MostTouched + RouteCount) * PackedRow.Columns * width };
        return RouteCount++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackedRow RowOf(in PackedRoute route) => new(cells, route.Row, width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> StopsOf(in PackedRoute route) => RowOf(route).Nodes.Slice(1, route.Count);

    /// <summary>The position of a stop in its route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PositionOf(in PackedRoute route, int node) => RowOf(route).Nodes.IndexOf(node);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Length(in PackedRow from, int fromPosition, in PackedRow to, int toPosition) =>
        Units.Length(from.X[fromPosition] - to.X[toPosition], from.Y[fromPosition] - to.Y[toPosition]);

    /// <summary>Begins an edit. The last one must have been kept or undone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin()
    {
        stamp++;
        touchedCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasTouched(in PackedRoute route) => route.Stamp == stamp;

    /// <summary>A route, saved and ready to be written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref PackedRoute Edit(int index)
    {
        ref var route = ref Routes[index];
        if (!HasTouched(route))
            Save(index, ref route);
        return ref route;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo()
    {
        for (var at = 0; at < touchedCount; at++)
            Routes[touched[at]] = saved[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep()
    {
        for (var at = 0; at < touchedCount; at++)
        {
            spareRows[at] = saved[at].Row;
            foreach (var node in StopsOf(Routes[touched[at]]))
                RouteOf[node] = touched[at];
        }
    }

    private static void Grow<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            array = new T[length + length / 4];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Save(int index, ref PackedRoute route)
    {
        var before = RowOf(route);
        touched[touchedCount] = index;
        saved[touchedCount] = route;
        route.Row = spareRows[touchedCount];
        route.Stamp = stamp;
        touchedCount++;
        before.CopyTo(0, RowOf(route), 0, route.Count + 2, IsTimed);
    }
}
