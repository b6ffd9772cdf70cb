using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Evaluation;

/// <summary>
/// Prices a sequence of stops under every rule, at its best time of departure. It is O(length), so the search calls it
/// only where the O(1) checks are not enough.
/// </summary>
internal sealed class RouteWalker
{
    /// <summary>How many later departures are tried, each of which meets other windows than the last.</summary>
    private const int MostRetries = 6;

    private readonly RouteModel model;
    private readonly LoadWalker loads;
    private readonly BreakPlacer breaks;
    private readonly DepartureFinder departures;
    private readonly TimeWalker times;
    private ExtraWalker? extraWalker;
    private bool usedExtraWalker;

    public RouteWalker(RouteModel model, LegTimer timer)
    {
        this.model = model;
        loads = new LoadWalker(model);
        breaks = new BreakPlacer(model, timer, loads);
        departures = new DepartureFinder(model, timer);
        times = new TimeWalker(model, timer, loads, breaks);
    }

    /// <summary>When the route that was priced last leaves.</summary>
    public double Departure { get; private set; }

    /// <summary>How many nodes it has ever been given to price.</summary>
    public long NodesWalked { get; private set; }

    /// <summary>The <see cref="BreakSlot"/> of each break of the route that was priced last.</summary>
    public ReadOnlySpan<int> BreakSlots => usedExtraWalker ? extraWalker!.Slots : breaks.Slots;

    /// <summary>Impossible if a hard rule breaks, or if commitments break by more than is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Price Evaluate(int route, ReadOnlySpan<int> nodes, double allowedViolation)
    {
        var duty = model.Duties[route];
        Departure = duty.Ready;
        NodesWalked += nodes.Length;
        if (nodes.IsEmpty && !duty.IsUnderway)
            return default;
        if (!loads.Fits(duty, nodes, out var release))
            return Walk.Impossible(duty).Price;

        usedExtraWalker = duty.Extra is not null;
        if (usedExtraWalker)
        {
            extraWalker ??= new ExtraWalker(model, loads);
            return extraWalker.Evaluate(route, nodes);
        }

        if (allowedViolation > 0)
            allowedViolation += Score.Noise;
        var earliest = duty.Duty.IsAtDepot ? Math.Max(duty.Ready, release) : duty.Ready;
        var best = FindBestWalk(route, nodes, earliest, allowedViolation);
        Departure = best.Departure;
        return best.Price;
    }

    /// <summary>Walks the route from each promising start, and leaves the breaks as in the best walk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Walk FindBestWalk(int route, ReadOnlySpan<int> nodes, double earliest, double allowedViolation)
    {
        var duty = model.Duties[route];
        var best = Walk.Impossible(duty) with { Departure = earliest };
        var bestStart = earliest;

        var searchesTraffic = duty.ChoosesDeparture && model.Network.VariesWithTime;
        var quickestStart = searchesTraffic ? departures.FindQuickest(route, nodes, earliest) : double.PositiveInfinity;
        if (quickestStart < double.PositiveInfinity)
        {
            best = times.WalkFrom(quickestStart, route, nodes, allowedViolation);
            bestStart = quickestStart;
            if (best.Price.KeepsAllRules && IsQuickestAlsoCheapest(duty))
                return best;
        }

        var start = earliest;
        var lastStart = bestStart;
        for (var retries = 0; retries <= MostRetries && start < double.PositiveInfinity; retries++)
        {
            var walk = times.WalkFrom(start, route, nodes, allowedViolation);
            lastStart = start;
            if (walk.Price.IsBelow(best.Price))
            {
                best = walk;
                bestStart = start;
            }
            if (!MayGainByLaterStart(duty, best.Price))
                break;
            start = walk.NextStart;
        }

        if (duty.Breaks.Length > 0 && lastStart != bestStart && best.Price.IsPossible)
            breaks.TryPlace(route, nodes, bestStart);
        return best;
    }

    /// <summary>The <see cref="DepartureFinder"/> sees one window a stop, no breaks, and no cost but time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsQuickestAlsoCheapest(DutyRules duty) =>
        duty is { DrivingRate: 0, Breaks.Length: 0 } && !model.HasWindowChoice;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayGainByLaterStart(DutyRules duty, Price best)
    {
        var hasOtherWindows = model.HasWindowChoice || duty.Breaks.Length > 0;
        return duty.ChoosesDeparture && hasOtherWindows && !(best.KeepsAllRules && duty.DutyRate == 0);
    }
}
