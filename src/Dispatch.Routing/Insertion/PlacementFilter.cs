using System.Runtime.CompilerServices;
using Dispatch.Colony.Trails;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Insertion;

/// <summary>
/// Picks the places beside a stop's neighbours that are worth measuring, from the distances that the neighbour list
/// already has. The processor cannot predict these tests, so none is a branch: every place is written down, and the
/// count moves on only past those that pass.
/// </summary>
internal sealed class PlacementFilter(RouteModel model, int owner, int mostGaps)
{
    /// <summary>A neighbour's distance is a float. Erring low keeps rounding from ruling out a good place.</summary>
    private const double RoundDown = 0.999999;

    private const int SignBit = 31;

    private readonly int[] buffer = new int[2 * model.Graph.Width + mostGaps + 1];

    /// <summary>
    /// The nodes after which the stop might go for less than <paramref name="limit"/>. Valid until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public ReadOnlySpan<int> Select(in Site site, ReadOnlySpan<Edge> neighbours, ReadOnlySpan<int> gaps, double limit)
    {
        // Locals stay in registers, where fields would be read again after each write.
        var links = model.Links;
        var routes = model.Routes;
        var places = buffer;
        var self = owner;
        var drop = site.Drop;
        var collect = site.Collect;
        var close = model.IsTimed ? site.Close : double.PositiveInfinity;
        var leave = model.IsTimed ? site.Open + site.Service : double.NegativeInfinity;

        var count = 0;
        foreach (ref readonly var edge in neighbours)
        {
            ref readonly var link = ref links[edge.To];
            var index = link.Route;
            ref readonly var route = ref routes[ZeroIfNegative(index)];
            var hasRoom =
                (index >= 0)
                & (route.Owner == self)
                & (drop <= route.DropCapacityLeft)
                & (collect <= route.CollectCapacityLeft);

            // A leg's nearer end comes first among the neighbours.
            // From there, the detour is at least twice the distance less the leg.
            var distance = edge.Distance * RoundDown;
            var twice = distance + distance;
            var time = distance * route.Pace;
            places[count] = edge.To;
            count += Bit(hasRoom & ((twice - link.LegOut) * route.Rate < limit) & !(link.Leave + time > close));
            places[count] = link.Previous;
            count += Bit(hasRoom & ((twice - link.LegIn) * route.Rate < limit) & !(leave + time > link.Latest));
        }

        // Long legs pass near stops that are no neighbours of their ends: those across a gap, and those at the depot.
        foreach (var gap in gaps)
        {
            ref readonly var link = ref links[gap];
            var index = link.Route;
            ref readonly var route = ref routes[ZeroIfNegative(index)];
            places[count] = link.Next < 0 ? link.Previous : gap;
            count += Bit(
                (index >= 0)
                    & (route.Count > 0)
                    & (drop <= route.DropCapacityLeft)
                    & (collect <= route.CollectCapacityLeft)
            );
        }
        return places.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ZeroIfNegative(int value) => value & ~(value >> SignBit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(bool value) => Unsafe.BitCast<bool, byte>(value);
}
