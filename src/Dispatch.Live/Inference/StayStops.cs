using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Inference;

/// <summary>Judges which stops were made in a stay.</summary>
internal sealed class StayStops(Stay stay, StaySpan span, TrackedVehicle tracked)
{
    /// <summary>A driver who leaves no more seconds before a window opens has not waited for it.</summary>
    private const double MostEarly = 900;

    /// <summary>A stay of more than this many times a stop's work, and a few dwells, had another reason.</summary>
    private const double LongestShareOfWork = 3;
    private const double SpareDwells = 3;

    private readonly VehicleFacts vehicle = tracked.Vehicle;

    private bool HasServedHere =>
        (vehicle.AfterStop || vehicle.Phase == VehiclePhase.Serving) && tracked.IsAt(stay.Centre, vehicle.Place);

    /// <summary>
    /// The vehicle's own stops here, the likeliest first. After a stop, more time is as likely to be slow work, so a
    /// neighbour counts only if it is planned next.
    /// </summary>
    public List<OpenStop> Here()
    {
        var here = tracked.Stops.Own(vehicle).Where(IsHere);
        if (HasServedHere)
        {
            here = here.Where(stop =>
                tracked.IsTarget(stop) || IsPlannedNext(stop) || IsAboardFor(stop, vehicle.Place)
            );
        }
        return [.. here];
    }

    /// <summary>The first of these that the stay shows to have begun after <paramref name="free"/>, and when.</summary>
    public (OpenStop Stop, double Start)? FirstMade(List<OpenStop> here, double free)
    {
        foreach (var stop in here)
        {
            var start = StartOf(stop, free);
            if (LeftBy(stop) - start >= tracked.ShortestVisit(stop))
                return (stop, start);

            // While it waits for the stop that it came for, it makes no other.
            if (tracked.IsTarget(stop) && !span.HasLeft)
                return null;
        }
        if (!span.HasLeft)
            return null;

        var hasJustServed = vehicle.Phase == VehiclePhase.Standing && HasServedHere && !HasJustFailed();
        if (hasJustServed && here.Find(stop => GoesAlong(stop, vehicle.Place)) is { } companion)
            return (companion, Math.Max(free, Math.Min(companion.StartFrom(free), span.Latest)));
        return here.Find(stop => WasMadeEarly(stop, free)) is { } early ? (early, free) : null;
    }

    /// <summary>It is handed over together with another order at that door, and needs no time of its own.</summary>
    public bool GoesAlong(OpenStop stop, Place door)
    {
        var isDue = stop.StartFrom(span.Latest) <= span.Latest;
        return isDue && (IsAboardFor(stop, door) || (stop.SharesDoorWith(door) && IsPlannedNext(stop)));
    }

    /// <summary>
    /// A stop that was thought to be another vehicle's, if nothing else explains the stay and it fits well.
    /// </summary>
    public (OpenStop Stop, double Start)? MadeOfOthers(double free)
    {
        var dwell = tracked.Tracking.Dwell;
        if (!span.HasLeft || HasServedHere || stay.Seconds() < dwell)
            return null;

        // A courier with no work is likely to wait where pickups are.
        var mayBeWaiting = vehicle.Spec.End is null && !tracked.Stops.Own(vehicle).Any();
        foreach (var stop in tracked.Stops.OfOthers(vehicle, stay.Centre, tracked.Tracking.Radius).Where(IsHere))
        {
            var start = stop.StartFrom(free);
            var seconds = span.Until - start;
            var fits =
                seconds >= tracked.ShortestVisit(stop)
                && seconds <= LongestShareOfWork * stop.Work + SpareDwells * dwell;
            if (fits && stop.Order.Placed <= free && !(mayBeWaiting && stop.Kind == StopKind.Pickup))
                return (stop, start);
        }
        return null;
    }

    /// <summary>A stop that was taken back is not inferred again from the same stay.</summary>
    private bool IsHere(OpenStop stop) =>
        tracked.IsAt(stop.Place, stay.Centre) && !(stop.Order.Reopened?.At >= stay.From);

    private bool IsAboardFor(OpenStop stop, Place door) => stop.Order.Aboard == tracked.Id && stop.SharesDoorWith(door);

    private bool IsPlannedNext(OpenStop stop) =>
        tracked.Stops.Planned(vehicle).FirstOrDefault(planned => !tracked.IsTarget(planned))?.Id == stop.Id;

    private bool HasJustFailed() =>
        tracked.Facts.Leftovers.Values.Any(goods => goods.Vehicle == tracked.Id && goods.Since >= span.Arrived);

    private double StartOf(OpenStop stop, double free)
    {
        var waitsUntil = tracked.IsTarget(stop) && !span.HasLeft ? vehicle.Target!.WaitsUntil ?? 0 : 0;
        return stop.StartFrom(Math.Max(Math.Max(free, stop.Order.Placed), waitsUntil));
    }

    private double LeftBy(OpenStop stop) => tracked.IsTarget(stop) || span.IsGapUsual ? span.Latest : span.Until;

    private bool WasMadeEarly(OpenStop stop, double free) =>
        tracked.IsTarget(stop)
        && stop.ReadyAt <= span.Latest
        && stop.StartFrom(free) - span.Latest <= MostEarly
        && span.Latest - free >= tracked.ShortestVisit(stop);
}
