using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Dispatch.Routing.Packed;

/// <summary>
/// The routes that one ant tries, and what each asks for taking a stop, wherever in it the stop goes. The ant touches
/// no others, so the plan can save them all, and a set of them is a mask of bits.
/// </summary>
internal sealed class CandidateRoutes(PackedPlan plan, Penalties penalties)
{
    private const int Most = PackedPlan.MostTouched;

    private readonly int[] routes = new int[Most + 1];
    private readonly float[] rooms = new float[Most];
    private readonly float[] overloadRates = new float[Most];

    /// <summary>What opening it costs, less the penalty that its overload has already.</summary>
    private readonly float[] baseCosts = new float[Most];

    /// <summary>For each route of the plan, the last ant that listed it.</summary>
    private int[] listedBy = [];
    private int ant;
    private int count;

    /// <summary>What each asks of the stop that it was last asked about.</summary>
    public float[] Costs { get; } = new float[Most];

    public int this[int number] => routes[number];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        if (listedBy.Length < plan.RouteCount)
            listedBy = new int[plan.Routes.Length];
        ant++;
        count = 0;
        listedBy[PackedPlan.Elsewhere] = ant;
    }

    /// <summary>Each is written down, and the count moves on only past a new one, which takes no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int route)
    {
        routes[count] = route;
        count += Unsafe.BitCast<bool, byte>((listedBy[route] != ant) & (count < Most));
        listedBy[route] = ant;
    }

    /// <summary>Reads all routes, once they are listed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read()
    {
        for (var number = 0; number < count; number++)
            Read(number);
    }

    /// <summary>Reads a route again that has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int number)
    {
        ref readonly var route = ref plan.Routes[routes[number]];
        var rate = penalties.OverloadRate(route);
        var opening = route.Count == 0 ? route.FixedCost + route.Rate * route.Length - penalties.RouteBonus : 0;
        rooms[number] = (float)route.Room;
        overloadRates[number] = rate;
        baseCosts[number] =
            route.Count < plan.MostStops
                ? opening - rate * penalties.Excess((float)route.Room)
                : float.PositiveInfinity;
    }

    /// <summary>Sets the <see cref="Costs"/> for a load, and returns the routes that ask less than the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Ask(float load, float limit)
    {
        uint cheap = 0;
        for (var first = 0; first < count; first += PackedRow.Block)
        {
            var excess = penalties.Excess(PackedRow.Read(rooms, first) - Vector256.Create(load));
            var costs = PackedRow.Read(baseCosts, first) + PackedRow.Read(overloadRates, first) * excess;
            costs.CopyTo(Costs, first);
            cheap |= Vector256.LessThan(costs, Vector256.Create(limit)).ExtractMostSignificantBits() << first;
        }
        return cheap & (uint)((1L << count) - 1);
    }
}
