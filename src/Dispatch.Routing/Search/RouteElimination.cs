using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// The first part of a fleet-first round: empty a route, and let ants find room for its orders without adding a vehicle.
/// An order weighs more the longer it is left out, so the hard ones get placed and the easy ones wait (SISR's absence counters).
/// </summary>
internal sealed class RouteElimination(RouteModel model, FocusedAnt ant, SavedRoutes best)
{
    private const int AntsBetweenClockReads = 16;
    private const double ShareOfRound = 0.4;
    private long[] absences = [];
    private Score toBeat;
    private bool isActive;
    private bool isAttempting;
    private double endedAt;

    /// <summary>While a route is being emptied: how much worse the solution is than the best.</summary>
    public Score? Deficit => isAttempting ? toBeat : null;

    public void Interrupt() => isAttempting = false;

    public void BeginRound()
    {
        isActive = model.FleetFirst;
        isAttempting = false;
        endedAt = 0;
        absences = model.FleetFirst ? new long[model.Sites.Length] : [];
    }

    /// <summary>The cooling starts when this phase ends.</summary>
    public double CoolingProgress(double progress) => endedAt < 1 ? Math.Max(0, progress - endedAt) / (1 - endedAt) : 1;

    public bool IsWanted(double progress)
    {
        if (!isActive)
            return false;
        if (progress < ShareOfRound && (isAttempting || EmptyARoute()))
            return true;
        isActive = false;
        isAttempting = false;
        endedAt = progress;
        best.Restore(ant.Editor);
        Territories.Share(model, [ant], ant.Rng);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Budget budget, Focus focus, double temperature)
    {
        ant.Absences = absences;
        ant.Inserter.MayAddVehicle = false;
        for (var left = budget.Grant(AntsBetweenClockReads); left > 0 && isAttempting; left--)
        {
            var start = ant.PickStart(focus);
            var kept = ant.Run(start, focus.Tolerance(start, new Temperatures(temperature, temperature), ant.Rng));
            foreach (var node in ant.Waiting)
                absences[node]++;
            budget.Spend(1);
            if (!kept)
                continue;
            foreach (ref readonly var touched in ant.Editor.Journal.TouchedRoutes)
                best.Mark(touched.Route);
            if (!(toBeat += ant.Editor.Delta).IsBelow(0))
                continue;
            best.Save();
            isAttempting = false;
        }
        ant.Absences = null;
        ant.Inserter.MayAddVehicle = true;
    }

    /// <summary>Empties the smallest route that may be emptied, unless the others plainly cannot carry the load.</summary>
    private bool EmptyARoute()
    {
        int[] used = [.. model.RoutesInUse.Where(index => model.Routes[index].Count > 0)];
        int[] loose =
        [
            .. used.Where(index =>
                model.Routes[index].Counted
                && !model.Sequence(index).Exists(node => model.Stops[node]?.IsCommitted == true)
            ),
        ];
        if (loose.Length == 0 || used.Length == 1)
            return false;
        var smallest = loose.MinBy(index => model.Routes[index].Count);
        var nodes = model.Sequence(smallest);
        var others = used.Where(index => index != smallest).Select(index => model.Routes[index]).ToList();
        if (
            model.Fleets.Length == 1
            && (
                others.Sum(route => route.DropRoom) < nodes.Sum(node => model.Sites[node].Drop)
                || others.Sum(route => route.CollectRoom) < nodes.Sum(node => model.Sites[node].Collect)
            )
        )
            return false;

        ant.Editor.Begin();
        ant.Editor.Remove(nodes[0], nodes[^1]);
        ant.Editor.Reprice(smallest);
        best.Mark(smallest);
        toBeat = ant.Editor.Delta;
        Territories.Share(model, [ant], ant.Rng);
        return isAttempting = true;
    }
}
