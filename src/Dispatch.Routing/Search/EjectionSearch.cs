using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Search;

/// <summary>
/// Guided ejection search, in the first part of a round. Each attempt has some orders to find room for: those that are
/// left out or, once there are none, those of a route that it empties. All ants then work under
/// <see cref="AbsencePrices"/>. The annealing goes on meanwhile, so even an attempt that fails lowers the cost.
/// </summary>
internal sealed class EjectionSearch(RouteModel model, FocusedAnt[] ants, Incumbent best)
{
    /// <summary>No attempt goes on after this share of the round.</summary>
    private const double ShareOfRound = 0.6;

    /// <summary>An attempt fails when it has come no nearer for this share of the round.</summary>
    private const double Patience = 0.3;

    private readonly AbsencePrices prices = new(model);
    private readonly EjectionGoals goals = new(model, ants[0].Editor);
    private Goal goal;
    private int fewestWaiting;
    private double progressAtFewest;
    private Score scoreBeforeAttempt;
    private double coolingBeforeAttempt;
    private double coolingAfterFailure;
    private double progressAtFailure;

    /// <summary>A round goes on to the next when an attempt at one fails.</summary>
    private enum Goal
    {
        ServeAll,
        EliminateRoute,
        None,
    }

    public bool IsAttempting { get; private set; }

    /// <summary>The attempt has placed all its orders. Any thread may ask, and be told a moment late.</summary>
    public bool HasSucceeded => IsAttempting && WaitingCount == 0;

    private FocusedAnt MainAnt => ants[0];

    private int WaitingCount
    {
        get
        {
            var count = 0;
            foreach (var ant in ants)
                count += ant.Waiting.Count;
            return count;
        }
    }

    public void BeginRound()
    {
        goal = Goal.ServeAll;
        progressAtFailure = 0;
        coolingAfterFailure = 0;
    }

    /// <summary>
    /// Turns the round's progress into that of the cooling. A failed attempt leaves routes that were shaped for one
    /// vehicle fewer, so the cooling then goes back to where it was when the attempt began.
    /// </summary>
    public double CoolingProgress(double progress)
    {
        var shareSinceFailure = progress < 1 ? Math.Max(0, progress - progressAtFailure) / (1 - progressAtFailure) : 1;
        return double.Lerp(coolingAfterFailure, 1, shareSinceFailure);
    }

    /// <summary>Ends the attempt that is under way, and leaves the solution as it is.</summary>
    public void Interrupt() => SetAttempting(false);

    /// <summary>Between batches of ants: ends an attempt that has succeeded or failed, and begins the next.</summary>
    public void Steer(double progress, bool isLongRound)
    {
        if (IsAttempting && WaitingCount > 0)
        {
            if (!IsWorthGoingOn(progress))
                GiveUp(progress);
            return;
        }

        // A route that was eliminated for its overhead may not have paid for the detours.
        if (IsAttempting && !(model.TotalScore() - scoreBeforeAttempt).IsBelow(0))
            GiveUp(progress);
        SetAttempting(false);
        if (goal != Goal.None && progress < ShareOfRound && (isLongRound || model.IsFleetFirst))
            BeginAttempt(progress, isLongRound);
    }

    private bool IsWorthGoingOn(double progress)
    {
        if (WaitingCount < fewestWaiting)
        {
            fewestWaiting = WaitingCount;
            progressAtFewest = progress;
        }
        return progress < ShareOfRound && progress - progressAtFewest < Patience;
    }

    private void BeginAttempt(double progress, bool isLongRound)
    {
        var mayServeAll = goal == Goal.ServeAll && isLongRound && !goals.AreTooMany(WaitingCount);
        if (goal == Goal.ServeAll && !mayServeAll && !model.IsFleetFirst)
            return;

        var wanted = mayServeAll ? goals.OrdersToServe([.. ants.SelectMany(ant => ant.Waiting).Order()]) : [];
        var route = wanted.Count == 0 ? goals.RouteToEliminate() : -1;
        if (wanted.Count == 0)
            goal = route >= 0 ? Goal.EliminateRoute : Goal.None;
        if (goal == Goal.None)
            return;

        scoreBeforeAttempt = model.TotalScore();
        coolingBeforeAttempt = CoolingProgress(progress);
        fewestWaiting = int.MaxValue;
        prices.Reset(wanted, mayOpenRoutes: goal == Goal.ServeAll);
        if (route >= 0)
            Empty(route);
        SetAttempting(true);
    }

    private void Empty(int route)
    {
        var editor = MainAnt.Editor;
        var nodes = model.Sequence(route);
        editor.Begin();
        editor.Remove(nodes[0], nodes[^1]);
        editor.Reprice(route);
        best.Record(editor);
    }

    /// <summary>The orders that still wait get a vehicle again, which keeps what the attempt gained in cost.</summary>
    private void GiveUp(double progress)
    {
        progressAtFailure = progress;
        coolingAfterFailure = coolingBeforeAttempt;
        goal++;
        SetAttempting(false);
        foreach (var order in MainAnt.Waiting)
        {
            MainAnt.Editor.Begin();
            var isFound = MainAnt.Inserter.FindAnywhere(order, double.PositiveInfinity, force: false);
            if (isFound && MainAnt.Inserter.Apply(order))
                best.Record(MainAnt.Editor);
            else
                MainAnt.Editor.Journal.Undo();
        }

        best.Restore(MainAnt.Editor);
        RouteOwnership.AssignToFirst(model, ants);
    }

    private void SetAttempting(bool isAttempting)
    {
        if (!isAttempting && !IsAttempting)
            return;

        IsAttempting = isAttempting;
        foreach (var ant in ants)
            ant.Prices = isAttempting ? prices : null;
        RouteOwnership.AssignToFirst(model, ants);
    }
}
