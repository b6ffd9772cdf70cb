using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// Picks the places beside a stop's neighbours that are worth measuring. Each test is a coin toss to the processor,
/// so none is a branch: every place is written down, and the count moves on only past those that pass.
/// </summary>
internal sealed class PlacementSieve(RouteModel model, int owner)
{
    // A neighbour's distance is a float. Erring low keeps the tests below necessary ones.
    private const double Rounding = 0.999999;
    private readonly int[] places = new int[2 * model.Graph.Width + Ruin.MostGaps + 1];

    /// <summary>The nodes after which the stop might go for less than <paramref name="limit"/>. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public ReadOnlySpan<int> Sift(in Site site, ReadOnlySpan<Edge> neighbours, ReadOnlySpan<int> gaps, double limit)
    {
        var links = model.Links;
        var routes = model.Routes;
        var kept = places;
        var count = 0;
        var self = owner;
        var drop = site.Drop;
        var collect = site.Collect;
        var (close, leave) = model.Timed
            ? (site.Close, site.Open + site.Service)
            : (double.PositiveInfinity, double.NegativeInfinity);
        foreach (ref readonly var edge in neighbours)
        {
            ref readonly var link = ref links[edge.To];
            var index = link.Route;
            ref readonly var route = ref routes[index & ~(index >> 31)];
            var hasRoom =
                (index >= 0) & (route.Owner == self) & (drop <= route.DropRoom) & (collect <= route.CollectRoom);
            // A leg's nearer end comes first in the row, and from there the detour is at least twice the distance less the leg.
            var distance = edge.Distance * Rounding;
            double twice = distance + distance;
            double time = distance * route.Pace;
            kept[count] = edge.To;
            count += Bit(hasRoom & ((twice - link.LegOut) * route.Rate < limit) & !(link.Leave + time > close));
            kept[count] = link.Previous;
            count += Bit(hasRoom & ((twice - link.LegIn) * route.Rate < limit) & !(leave + time > link.Latest));
        }
        // Long legs pass near stops that are no neighbours of their ends: those across a gap, and those to and from the depot.
        foreach (var gap in gaps)
        {
            ref readonly var link = ref links[gap];
            var index = link.Route;
            ref readonly var route = ref routes[index & ~(index >> 31)];
            kept[count] = link.Next < 0 ? link.Previous : gap;
            count += Bit((index >= 0) & (route.Count > 0) & (drop <= route.DropRoom) & (collect <= route.CollectRoom));
        }
        return kept.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(bool value) => Unsafe.BitCast<bool, byte>(value);
}
