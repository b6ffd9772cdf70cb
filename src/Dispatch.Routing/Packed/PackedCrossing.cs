using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Packed;

/// <summary>
/// Cuts two routes and joins them crosswise (2-opt*). Each keeps its head, and gets the other's tail. Where there are
/// no times the heads may be joined instead, and so the tails.
/// </summary>
internal sealed class PackedCrossing(
    RouteModel model,
    PackedPlan plan,
    PackedEditor editor,
    Penalties penalties,
    Rng rng
)
{
    private const int NeighboursTried = 10;

    private readonly int[] firstStops = new int[PackingRules.LongestRow];
    private readonly int[] secondStops = new int[PackingRules.LongestRow];

    /// <summary>Makes a stop meet the first neighbour with which the new legs add less than the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryCrossAt(int stop, double tolerance)
    {
        var leads = rng.Chance(0.5);
        var joinsHeads = DrawJoinsHeads();
        ref readonly var route = ref plan.Routes[plan.RouteOf[stop]];
        var row = plan.RowOf(route);
        var cut = new Cut(plan.RouteOf[stop], plan.PositionOf(route, stop) - (leads ? 0 : 1));
        var neighbours = model.Graph.Row(stop);
        foreach (ref readonly var edge in neighbours[..Math.Min(neighbours.Length, NeighboursTried)])
        {
            var index = plan.RouteOf[edge.To];
            if (index == cut.Route || index == PackedPlan.Elsewhere)
                continue;

            var otherRow = plan.RowOf(plan.Routes[index]);
            var other = new Cut(index, plan.PositionOf(plan.Routes[index], edge.To) - (leads == joinsHeads ? 0 : 1));
            var newLegs =
                plan.Length(row, cut.After, otherRow, joinsHeads ? other.After : other.After + 1)
                + plan.Length(row, cut.After + 1, otherRow, joinsHeads ? other.After + 1 : other.After);
            var added = route.Rate * (newLegs - row.Legs[cut.After] - otherRow.Legs[other.After]);
            if (added < tolerance && TryCross(cut, other, joinsHeads))
                return true;
        }
        return false;
    }

    /// <summary>Makes the move if it is on time, adds to no overload, and both routes may have their stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryCross(Cut first, Cut second) => TryCross(first, second, DrawJoinsHeads());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryCross(Cut first, Cut second, bool joinsHeads)
    {
        if (plan.IsTimed && !(IsOnTime(first, second) && IsOnTime(second, first)))
            return false;

        ref readonly var one = ref plan.Routes[first.Route];
        ref readonly var other = ref plan.Routes[second.Route];
        var given = plan.StopsOf(one)[first.After..];
        var taken = joinsHeads ? plan.StopsOf(other)[..second.After] : plan.StopsOf(other)[second.After..];
        var oneCount = one.Count + taken.Length - given.Length;
        var otherCount = one.Count + other.Count - oneCount;
        if (Math.Max(oneCount, otherCount) > plan.MostStops)
            return false;

        var (givenLoad, givenFurther) = LoadOf(given);
        var (takenLoad, takenFurther) = LoadOf(taken);
        var addedOverloads =
            penalties.OfAdding(one, takenLoad - givenLoad) + penalties.OfAdding(other, givenLoad - takenLoad);
        var fitsFurther =
            takenFurther.FitsIn(one.FurtherRoom + givenFurther)
            && givenFurther.FitsIn(other.FurtherRoom + takenFurther);
        if (addedOverloads > 0 || !fitsFurther || !MayServe(one.Slot, taken) || !MayServe(other.Slot, given))
            return false;

        Join(plan.StopsOf(one)[..first.After], taken, firstStops);
        if (joinsHeads)
        {
            Join(given, plan.StopsOf(other)[second.After..], secondStops);
            firstStops.AsSpan(first.After, taken.Length).Reverse();
            secondStops.AsSpan(0, given.Length).Reverse();
        }
        else
        {
            Join(plan.StopsOf(other)[..second.After], given, secondStops);
        }

        editor.Replace(first.Route, firstStops.AsSpan(0, oneCount));
        editor.Replace(second.Route, secondStops.AsSpan(0, otherCount));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(ReadOnlySpan<int> head, ReadOnlySpan<int> tail, Span<int> whole)
    {
        head.CopyTo(whole);
        tail.CopyTo(whole[head.Length..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool DrawJoinsHeads() => !plan.IsTimed && rng.Chance(0.5);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOnTime(Cut head, Cut tail)
    {
        ref readonly var route = ref plan.Routes[head.Route];
        var from = plan.RowOf(route);
        var to = plan.RowOf(plan.Routes[tail.Route]);
        var length = plan.Length(from, head.After, to, tail.After + 1);
        return from.Leave[head.After] + length * route.Pace <= to.Latest[tail.After + 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double First, FurtherLoad Further) LoadOf(ReadOnlySpan<int> nodes)
    {
        double first = 0;
        FurtherLoad further = default;
        foreach (var node in nodes)
        {
            first += plan.Stops[node].Load;
            further += plan.Stops[node].Further;
        }
        return (first, further);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayServe(int slot, ReadOnlySpan<int> nodes)
    {
        foreach (var node in nodes)
        {
            if (plan.Stops[node].PrefersRoutes && model.Sites[node].IsRestricted && !model.Allows(slot, node))
                return false;
        }
        return true;
    }
}
