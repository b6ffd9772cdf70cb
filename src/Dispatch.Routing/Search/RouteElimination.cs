using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Colony.Focused;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Search;

/// <summary>
/// The first phase of a fleet-first round. Each attempt empties a route, and lets ants find room for its orders
/// without adding a vehicle. An order weighs more the longer it is left out, so the hard ones get placed and the easy
/// ones wait (SISR's absence counters).
/// </summary>
internal sealed class RouteElimination(RouteModel model, FocusedAnt ant, SavedRoutes best)
{
    private const int AntsBetweenClockReads = 16;
    private const double ShareOfRound = 0.4;

    private long[] absenceCounts = [];
    private Score changeSinceBest;
    private bool isActive;
    private bool isAttempting;
    private double progressAtEnd;

    /// <summary>During an attempt: how much worse the solution is than the best.</summary>
    public Score? ChangeSinceBest => isAttempting ? changeSinceBest : null;

    public void BeginRound()
    {
        isActive = model.IsFleetFirst;
        isAttempting = false;
        progressAtEnd = 0;
        absenceCounts = model.IsFleetFirst ? new long[model.Sites.Length] : [];
    }

    /// <summary>Forgets the attempt that is under way, since the solution has been replaced.</summary>
    public void Interrupt() => isAttempting = false;

    /// <summary>Turns the round's progress into that of the cooling, which starts when this phase ends.</summary>
    public double CoolingProgress(double progress) =>
        progressAtEnd < 1 ? Math.Max(0, progress - progressAtEnd) / (1 - progressAtEnd) : 1;

    /// <summary>
    /// Carries on with an attempt or begins the next. If neither is due, it ends the phase on the best solution and
    /// returns false.
    /// </summary>
    public bool TryContinue(double progress)
    {
        if (!isActive)
            return false;
        if (progress < ShareOfRound && (isAttempting || TryBeginAttempt()))
            return true;

        isActive = false;
        isAttempting = false;
        progressAtEnd = progress;
        best.Restore(ant.Editor);
        RouteOwnership.Assign(model, [ant], ant.Rng);
        return false;
    }

    /// <summary>Sends a few ants. The attempt succeeds as soon as the solution is better than the best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Budget budget, Focus focus, double temperature)
    {
        ant.AbsenceCounts = absenceCounts;
        ant.Inserter.MayAddVehicle = false;

        var temperatures = new Temperatures(temperature, temperature);
        var workLimit = ant.Inserter.Work + FocusedAnt.WorkBetweenClockReads;
        var left = budget.Grant(AntsBetweenClockReads);
        for (; left > 0 && isAttempting && ant.Inserter.Work < workLimit; left--)
        {
            var start = ant.PickStart(focus);
            var isKept = ant.Run(start, focus.Tolerance(start, temperatures, ant.Rng));
            budget.Spend(1);

            foreach (var node in ant.Waiting)
                absenceCounts[node]++;
            if (isKept)
                RecordChange();
        }

        ant.AbsenceCounts = null;
        ant.Inserter.MayAddVehicle = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RecordChange()
    {
        best.MarkChanged(ant.Editor.Journal);
        changeSinceBest += ant.Editor.Delta;
        if (!changeSinceBest.IsBelow(0))
            return;
        best.Save();
        isAttempting = false;
    }

    /// <summary>Empties the smallest route that may be emptied, unless the others plainly lack the capacity.</summary>
    private bool TryBeginAttempt()
    {
        int[] used = [.. model.RoutesInUse.Where(index => model.Routes[index].Count > 0)];
        var candidates = Array.FindAll(used, MayBeEmptied);
        if (candidates.Length == 0 || used.Length == 1)
            return false;

        var smallest = candidates.MinBy(index => model.Routes[index].Count);
        var nodes = model.Sequence(smallest);
        var others = Array.FindAll(used, index => index != smallest);
        if (!model.HasMixedVehicles && LackCapacityFor(others, nodes))
            return false;

        ant.Editor.Begin();
        ant.Editor.Remove(nodes[0], nodes[^1]);
        ant.Editor.Reprice(smallest);
        best.MarkChanged(smallest);
        changeSinceBest = ant.Editor.Delta;
        RouteOwnership.Assign(model, [ant], ant.Rng);
        isAttempting = true;
        return true;
    }

    private bool MayBeEmptied(int route) =>
        model.Routes[route].CountsAsVehicle && !model.Sequence(route).Exists(model.IsCommittedStop);

    private bool LackCapacityFor(int[] routes, List<int> nodes) =>
        routes.Sum(index => model.Routes[index].DropCapacityLeft) < nodes.Sum(node => model.Sites[node].Drop)
        || routes.Sum(index => model.Routes[index].CollectCapacityLeft) < nodes.Sum(node => model.Sites[node].Collect);
}
