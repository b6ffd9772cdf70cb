using Dispatch.Roads.Maps;

namespace Dispatch.Roads.Matching;

/// <summary>
/// Cuts one phone's fixes into hops. A hop ends where the phone has clearly left the place of its start, so the noise
/// of a standing phone makes none, and a wait at a red light is part of the next. Its properties are stored.
/// </summary>
internal sealed class Trace
{
    /// <summary>Fixes that are closer in time cost more to match, and add only noise.</summary>
    private const double ShortestStep = 9;

    /// <summary>Over a longer silence, the way and the stops on it are unknown.</summary>
    private const double LongestGap = 180;

    /// <summary>A vehicle that stands for longer has parked, and is not held up by a signal or a queue.</summary>
    private const double LongestWait = 100;

    /// <summary>A fix within so many of its errors of a place has not left that.</summary>
    private const double StandingErrors = 2.5;

    /// <summary>The mean of more would follow a vehicle that crawls.</summary>
    private const int FixesInCentre = 3;

    /// <summary>The start of the hop before.</summary>
    public Fix? Before { get; set; }

    /// <summary>The start of the hop that is under way.</summary>
    public Fix? From { get; set; }

    /// <summary>Its end, unless the next fix shows that to be a stray.</summary>
    public Fix? To { get; set; }

    /// <summary>The mean of the first fixes at the hop's start.</summary>
    public GeoPoint Centre { get; set; }

    /// <summary>How many those are.</summary>
    public int Count { get; set; }

    /// <summary>The time of the last fix at the hop's start.</summary>
    public double StoodUntil { get; set; }

    /// <summary>Of the last fix that was taken.</summary>
    public double LastTime() => To?.Time ?? StoodUntil;

    /// <summary>The hop that this fix completes, if any. One that is not the newest is passed over.</summary>
    public Hop? Add(Fix fix)
    {
        if (From is null || fix.Time > LastTime() + LongestGap)
        {
            StartAt(fix, before: null);
            return null;
        }
        if (fix.Time < LastTime() + ShortestStep)
            return null;

        Hop? hop = null;
        if (To is not null && HasLeft(fix))
        {
            hop = StoodUntil - From.Time <= LongestWait ? new Hop(Before, From, To, fix) : null;
            StartAt(To, before: From);
        }

        if (HasLeft(fix))
            To = fix;
        else
            Stand(fix);
        return hop;
    }

    private bool HasLeft(Fix fix) => fix.MetresTo(Centre) > StandingErrors * fix.Error;

    private void StartAt(Fix fix, Fix? before)
    {
        Before = before;
        From = fix;
        Count = 0;
        Stand(fix);
    }

    private void Stand(Fix fix)
    {
        To = null;
        StoodUntil = fix.Time;
        if (Count == FixesInCentre)
            return;

        Count++;
        Centre = Centre.Towards(fix.Point, 1.0 / Count);
    }
}
