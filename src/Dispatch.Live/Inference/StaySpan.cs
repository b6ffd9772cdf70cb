using Dispatch.Live.Facts;

namespace Dispatch.Live.Inference;

/// <summary>
/// When a vehicle came to a stay and left it. The time that driving does not explain in the gaps on either side may
/// have been spent there.
/// </summary>
/// <param name="Arrived">When it is believed to have come.</param>
/// <param name="Until">When it is believed to have left, or was last seen there.</param>
/// <param name="Latest">When it left at the latest.</param>
/// <param name="Next">Where it was seen next. Null while it is still there.</param>
internal sealed record StaySpan(double Arrived, double Until, double Latest, PositionFix? Next = null)
{
    /// <summary>So many seconds of a gap are believed with no other reason.</summary>
    private const double Margin = 30;

    /// <summary>A phone that sends only when it moves is heard again within this many radii.</summary>
    public const double RadiiOfSilentStop = 4;

    public bool HasLeft => Next is not null;

    /// <summary>
    /// The gap after it is how this phone reports a stop, and no dead spot that the vehicle drove into.
    /// </summary>
    public bool IsGapUsual { get; private init; }

    public static StaySpan OfLasting(Stay stay, TrackedVehicle tracked) =>
        new(Math.Max(EarliestArrival(stay, tracked), stay.From - Margin), stay.To, stay.To);

    /// <summary>
    /// The gap before counts as far as the <paramref name="work"/> there needs it, if fixes are sparse.
    /// </summary>
    public static StaySpan OfEnded(Stay stay, PositionFix next, double work, TrackedVehicle tracked)
    {
        var (radius, dwell, _, _) = tracked.Tracking;
        var leftBy = stay.IsPassing ? stay.To : next.Time - tracked.SecondsBetween(stay.Centre, next.Place);
        var latest = Math.Max(stay.To, leftBy);

        var isSparseAfter = next.Time - stay.To >= dwell;
        var wanted = Math.Min(stay.From - Margin, isSparseAfter ? stay.To - work : stay.From);
        var arrived = Math.Max(EarliestArrival(stay, tracked), wanted);

        var isSparseBefore = stay.From - (stay.CameFrom?.Time ?? 0) >= dwell;
        var until = isSparseAfter ? stay.To : Math.Min(latest, stay.To + Margin);
        return new StaySpan(arrived, until, latest, next)
        {
            IsGapUsual = isSparseBefore || stay.Centre.IsWithin(RadiiOfSilentStop * radius, next.Place),
        };
    }

    private static double EarliestArrival(Stay stay, TrackedVehicle tracked) =>
        stay is { CameFrom: { } last, IsPassing: false }
            ? Math.Min(stay.From, last.Time + tracked.SecondsBetween(last.Place, stay.Centre))
            : stay.From;
}
