using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;
using Dispatch.Colony.Focused;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Packed;

/// <summary>
/// Ruin and recreate on a <see cref="PackedPlan"/>, at about three times the pace of an ant that works in the model. It
/// builds by lengths, loads and windows, and the evaluator has the last word. Each thread has one instance.
/// </summary>
internal sealed class PackedAnt
{
    // A route that is nearly empty, or that cannot be driven, has more to gain from an ant than its stops would draw.
    private const double ChanceOfSmallRouteStart = 0.05;
    private const double ChanceOfBrokenRouteStart = 0.1;

    // Routes are crossed before a ruin if that pays at once, and after one whatever it costs.
    private const double ChanceOfTwoOptStar = 0.5;
    private const double ChanceOfCrossing = 0.35;

    /// <summary>Crossings join routes end to end, so unless some split them a plan freezes with too few.</summary>
    private const double ChanceOfSplitUnderWindows = 0.25;

    /// <summary>A larger plan outgrows a core's cache, so ants go through it route by route.</summary>
    private const int MostStopsInCache = 3000;

    private readonly Rng rng;
    private readonly PackedPlan plan = new();
    private readonly Penalties penalties;
    private readonly Packer packer;
    private readonly PackedRuin ruin;
    private readonly PackedCrossing crossing;
    private readonly PackedInserter inserter;
    private readonly PackedJudge judge;
    private int turn;

    public PackedAnt(RouteModel model, RouteEditor editor, Penalties penalties, Rng rng)
    {
        this.penalties = penalties;
        this.rng = rng;

        var packedEditor = new PackedEditor(model, plan);
        packer = new Packer(model, editor, plan, packedEditor, penalties.Strictness, rng);
        ruin = new PackedRuin(model, plan, packedEditor, rng);
        crossing = new PackedCrossing(model, plan, packedEditor, penalties, rng);
        inserter = new PackedInserter(model, plan, packedEditor, penalties, rng) { Idle = packer.IdleRoutes };
        judge = new PackedJudge(plan, editor.Walker, penalties);
    }

    /// <summary>Since it packed: how many ants have made a change that looked good.</summary>
    public int Proposals { get; private set; }

    /// <summary>The starts of those whose change the rules refused, or priced otherwise.</summary>
    public List<int> Misjudged { get; } = [];

    /// <summary>Packs this thread's routes for a batch. False if they have no stops.</summary>
    /// <param name="meanRouteSize">The mean number of stops in the routes that have any.</param>
    /// <param name="precision">A cost that is within this of its estimate is as it looked.</param>
    public bool Pack(double meanRouteSize, double precision)
    {
        packer.Pack(meanRouteSize);
        ruin.Fit(meanRouteSize);
        judge.Precision = precision;
        judge.TrustsEstimates = packer.AreEstimatesRight(precision);
        Proposals = 0;
        Misjudged.Clear();
        return packer.Stops.Count > 0;
    }

    /// <inheritdoc cref="Packer.Unpack"/>
    public (int Overloaded, int Late) Unpack() => packer.Unpack();

    /// <summary>Picks a stop of a small or a broken route or, as a rule, one with unsettled trails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PickStart(Focus focus)
    {
        if (TryPickIn(packer.SmallRoutes, ChanceOfSmallRouteStart, out var stop))
            return stop;
        if (TryPickIn(packer.BrokenRoutes, ChanceOfBrokenRouteStart, out stop))
            return stop;

        var stops = CollectionsMarshal.AsSpan(packer.Stops);
        return stops.Length <= MostStopsInCache ? focus.PickStart(stops, rng) : focus.PickInTurn(stops, ref turn, rng);
    }

    /// <summary>Sends one ant, which may add up to <paramref name="tolerance"/> to the cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int start, double tolerance)
    {
        plan.Begin();
        if (rng.Chance(ChanceOfTwoOptStar) && crossing.TryCrossAt(start, tolerance))
            Settle(start, tolerance, isPromising: penalties.CostOfEdit(plan) < tolerance);

        plan.Begin();
        ruin.RemoveAround(start);
        CrossAtRandom(ruin.Cuts);

        var allowance = tolerance - penalties.CostOfEdit(plan);
        Settle(start, tolerance, isPromising: inserter.TryInsert(ruin.Removed, start, allowance));
    }

    /// <summary>May cross the first ruined route with another, or with an empty one, which splits it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CrossAtRandom(ReadOnlySpan<Cut> cuts)
    {
        var idle = packer.IdleRoutes;
        if (plan.IsTimed && idle.Count > 0 && rng.Chance(ChanceOfSplitUnderWindows))
        {
            var other = idle[rng.Next(idle.Count)];
            if (plan.Routes[other].Count == 0 && other != cuts[0].Route)
                crossing.TryCross(cuts[0], new Cut(other, After: 0));
        }
        else if (cuts.Length > 1 && rng.Chance(ChanceOfCrossing))
        {
            crossing.TryCross(cuts[0], cuts[1 + rng.Next(cuts.Length - 1)]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(int start, double tolerance, bool isPromising)
    {
        if (!isPromising)
        {
            plan.Undo();
            return;
        }

        var verdict = judge.Judge(tolerance);
        Proposals += verdict == Verdict.Unchanged ? 0 : 1;
        if (verdict is Verdict.Refused or Verdict.KeptAtOtherCost)
            Misjudged.Add(start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryPickIn(List<int> routes, double chance, out int stop)
    {
        stop = -1;
        if (routes.Count == 0 || !rng.Chance(chance))
            return false;

        var stops = plan.StopsOf(plan.Routes[routes[rng.Next(routes.Count)]]);
        stop = stops.IsEmpty ? -1 : stops[rng.Next(stops.Length)];
        return stop >= 0;
    }
}
