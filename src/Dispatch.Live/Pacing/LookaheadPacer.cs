using Dispatch.Colony;

namespace Dispatch.Live.Pacing;

/// <summary>
/// Hands out a worker's rounds of sampled futures. They gain nothing that a plan's cost shows, so they double up to a
/// fixed length. Events only suspend such a round, since a busy fleet would otherwise never finish one.
/// </summary>
internal sealed class LookaheadPacer
{
    private const long FirstAntsPerStop = 200;
    private const long FewestAnts = 10_000;
    private const long MostAnts = 2_000_000;

    /// <summary>
    /// A round is given up when the fleet has more than this many times the stops that it began with.
    /// </summary>
    private const double MostGrowth = 1.25;

    private Budget? current;
    private long ants;

    // The fleet as it was when the last round began.
    private double? wave;
    private int size;
    private int? fingerprint;

    /// <summary>The round to work on, or null if there is nothing new to decide.</summary>
    public Budget? Next(Fleet fleet)
    {
        if (fleet.LookaheadFingerprint() is not { } latestFingerprint)
        {
            current = null;
            return null;
        }

        var mustStartOver = fleet.Plan!.NextWave != wave || fleet.Size > MostGrowth * size;
        if (mustStartOver)
        {
            current = null;
            ants = 0;
        }

        if (current is { IsSpent: false })
            return current;
        if (ants == MostAnts && latestFingerprint == fingerprint)
            return null;

        wave = fleet.Plan.NextWave;
        size = fleet.Size;
        fingerprint = latestFingerprint;
        ants = Math.Clamp(Math.Max(2 * ants, FirstAntsPerStop * size), FewestAnts, MostAnts);
        current = Budget.OfAnts(ants);
        return current;
    }

    /// <summary>Call when another round has taken its place.</summary>
    public void DropSuspendedRound() => current = null;
}
