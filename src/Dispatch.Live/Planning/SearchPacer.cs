using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Live;

/// <summary>Decides how long a fleet searches between events: rounds that double in length, until they stop gaining.</summary>
internal sealed class SearchPacer
{
    private const int FirstAntsForAStop = 10, FewestAnts = 500, MostRounds = 8, IdleRounds = 3;
    private const double WorthwhileGain = 0.0005;
    private int rounds, idleRounds;
    private double requestedSeconds;
    private bool isRequested;

    /// <summary>The round that is under way.</summary>
    public Budget? Current { get; private set; }

    /// <summary>After a batch of events. A requested search that it cut short goes on for the time that it has left.</summary>
    public void Restart(double requested)
    {
        if (isRequested && Current is not null) requestedSeconds -= Current.SecondsSpent;
        (rounds, idleRounds, Current, requestedSeconds) = (0, 0, null, Math.Max(requestedSeconds, requested));
    }

    /// <summary>The round to work on, or null when the fleet should rest. A classic ant builds a whole solution, so it counts as one for each stop.</summary>
    public Budget? Next(Fleet fleet)
    {
        var (size, classicAnts) = (fleet.Size, fleet.Facts.Settings.Algorithm is not (null or "auto"));
        if (Current is not null || size == 0) return Current;
        if (isRequested = requestedSeconds > 0) return Current = Budget.OfTime(TimeSpan.FromSeconds(requestedSeconds));
        var ants = Math.Max(FewestAnts, (long)FirstAntsForAStop * size) << rounds;
        return Current = rounds < MostRounds && idleRounds < IdleRounds ? Budget.OfAnts(classicAnts ? ants / size : ants) : null;
    }

    /// <summary>Ends the current round, given the plans before and after it.</summary>
    public void Finish(Plan before, Plan after)
    {
        var gained = after.Totals.Cost < before.Totals.Cost * (1 - WorthwhileGain) || after.Unassigned.Length < before.Unassigned.Length || after.Totals.Vehicles < before.Totals.Vehicles;
        if (isRequested) requestedSeconds = 0;
        (rounds, idleRounds, Current) = (rounds + 1, gained ? 0 : idleRounds + 1, null);
    }
}
