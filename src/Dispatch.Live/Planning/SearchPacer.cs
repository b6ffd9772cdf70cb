using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Live;

/// <summary>
/// Decides how long a fleet searches between events: rounds that double in length, until they stop gaining.
/// A round gains only as it cools, so where events keep cutting rounds short, they start shorter.
/// With waves and a forecast, these rounds take turns with those that look ahead.
/// </summary>
internal sealed class SearchPacer
{
    private const int AntsForAStop = 10;
    private const int FewestAnts = 50;
    private const int FewestToJudgeBy = 500;
    private const int LongestRound = 128;
    private const int IdleRounds = 3;
    private const double WorthwhileGain = 0.0005;
    private readonly LookaheadPacer lookahead = new();
    private long ants = long.MaxValue;
    private long usualAnts;
    private int idleRounds;
    private double requestedSeconds;
    private bool isFirstRound = true;
    private bool takesRequestWhole;
    private bool isLookingAhead;

    /// <summary>The round that is under way.</summary>
    public Budget? Current { get; private set; }

    /// <summary>After a batch of events, which may have asked for seconds of search.</summary>
    public void Restart(double requested)
    {
        requestedSeconds = Math.Max(requested, requestedSeconds - (Current?.SecondsSpent ?? 0));
        if (Current is not null && isFirstRound)
            ants = Math.Max(FewestAnts, Math.Min(ants, Current.AntsSpent) / 2);
        Current = null;
        idleRounds = 0;
        isFirstRound = true;
        takesRequestWhole = requested > 0;
    }

    /// <summary>The round to work on, or null when the fleet should rest.</summary>
    public Budget? Next(Fleet fleet)
    {
        if (Current is not null || fleet.Size == 0)
            return Current;
        usualAnts = Math.Max(FewestToJudgeBy, (long)AntsForAStop * fleet.Size);
        ants = Math.Min(ants, isFirstRound ? usualAnts : LongestRound * usualAnts);
        if (takesRequestWhole)
        {
            lookahead.Drop();
            isLookingAhead = false;
            return Current = Budget.OfTime(TimeSpan.FromSeconds(requestedSeconds));
        }
        var routesRest = idleRounds >= IdleRounds && requestedSeconds <= 0;
        Current = !isFirstRound && (!isLookingAhead || routesRest) ? lookahead.Next(fleet) : null;
        isLookingAhead = Current is not null;
        if (isLookingAhead || routesRest)
            return Current;
        // A classic ant builds a whole solution, so it counts as one for each stop.
        return Current = fleet.RoutesOnly =
            Budget.OfAnts(fleet.Facts.Settings.Algorithm is null or "auto" ? ants : 1 + ants / fleet.Size);
    }

    /// <summary>Ends the current round, given the plans before and after it.</summary>
    public void Finish(Plan before, Plan after)
    {
        var gained =
            after.Totals.Cost < before.Totals.Cost * (1 - WorthwhileGain)
            || after.Unassigned.Length < before.Unassigned.Length
            || after.Totals.Vehicles < before.Totals.Vehicles;
        if (!isLookingAhead)
        {
            idleRounds = gained || ants < usualAnts ? 0 : idleRounds + 1;
            ants = 2 * ants;
        }
        requestedSeconds -= Current!.SecondsSpent;
        Current = null;
        isFirstRound = false;
        takesRequestWhole = false;
    }
}
