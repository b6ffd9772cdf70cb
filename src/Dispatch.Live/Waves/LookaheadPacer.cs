using Dispatch.Colony;

namespace Dispatch.Live;

/// <summary>
/// Hands out a worker's rounds of sampled futures. They gain nothing that a plan's cost shows, so they double up to a fixed length.
/// Events only suspend such a round, since a busy fleet would otherwise never finish one.
/// </summary>
internal sealed class LookaheadPacer
{
    private const long FirstAntsForAStop = 200;
    private const long FewestAnts = 10_000;
    private const long MostAnts = 2_000_000;

    /// <summary>A round is given up when the fleet has this many times the stops that it began with.</summary>
    private const double Outgrown = 1.25;
    private Budget? current;
    private long ants;
    private int size;
    private int? outlook;
    private double? wave;

    /// <summary>The round to work on, or null if there is nothing new to decide.</summary>
    public Budget? Next(Fleet fleet)
    {
        if (fleet.Outlook() is not { } latest)
            return current = null;
        if (fleet.Plan!.NextWave != wave || fleet.Size > Outgrown * size)
        {
            current = null;
            ants = 0;
        }
        if (current is { IsSpent: false })
            return current;
        if (ants == MostAnts && latest == outlook)
            return null;
        (wave, size, outlook, ants) = (
            fleet.Plan.NextWave,
            fleet.Size,
            latest,
            Math.Clamp(Math.Max(2 * ants, FirstAntsForAStop * fleet.Size), FewestAnts, MostAnts)
        );
        return current = Budget.OfAnts(ants);
    }

    /// <summary>Another round has taken the place of the one that was suspended.</summary>
    public void Drop() => current = null;
}
