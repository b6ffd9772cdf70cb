using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;

namespace Dispatch.Live.Facts;

/// <summary>What a fix says of its vehicle.</summary>
internal enum FixVerdict
{
    /// <summary>It is too vague, or may be a jump.</summary>
    Doubted,

    /// <summary>A newer one came first.</summary>
    Late,

    /// <summary>The vehicle is where it was.</summary>
    Stays,

    /// <summary>The vehicle has moved on, and a new stay begins.</summary>
    Moves,
}

/// <summary>
/// Sorts a vehicle's fixes into stays, through noise and jumps. It reads only the facts and changes nothing, so
/// inference can ask what a fix will say, and recovery gets the same answer.
/// </summary>
internal readonly struct FixFilter(TrackingSettings tracking, Travel travel)
{
    /// <summary>A new stay is held to this share of the radius, so that a crawl does not pass for one.</summary>
    private const double TightShare = 2.0 / 3;

    /// <summary>Nearly all fixes fall within this many times their accuracy.</summary>
    private const double Spread = 2.5;

    /// <summary>A fix whose accuracy is worse than this many radii says nothing about a stop.</summary>
    private const double VaguestRadii = 2;

    private const double DrivingKmh = 12;
    private const double KmhPerMetrePerSecond = 3.6;
    private const double TownKmh = 30;

    // As multiples of the usual speed: what needs no second fix to be believed, and what is possible at all.
    private const double BriskPace = 2;
    private const double TopPace = 6;

    /// <summary>When fixes are at least so many seconds apart, waiting for another would take too long.</summary>
    private const double SparseSeconds = 60;

    /// <summary>Late fixes that are further apart are of two visits to one place.</summary>
    private const double LongestGapInBacklog = 600;

    public (Track? Track, FixVerdict Verdict) Read(VehicleLocated located, VehicleFacts vehicle)
    {
        var track = vehicle.Track;
        if (located.Accuracy > VaguestRadii * tracking.Radius)
            return (track, FixVerdict.Doubted);

        var fix = new PositionFix(located.Place, located.Time!.Value);
        if (track is null)
            return (new Track(Begin(located, LastKnown(vehicle, stay: null, fix.Time))), FixVerdict.Moves);
        if (fix.Time < track.NewestTime())
            return (WithLateFix(track, located, fix), FixVerdict.Late);
        if (Holds(track.Stay, located))
            return (track with { Stay = track.Stay.With(fix, IsDriving(located)), Stray = null }, FixVerdict.Stays);
        if (!ShowsMove(track, located, fix))
            return (track with { Stray = fix }, FixVerdict.Doubted);
        return (track with { Stay = NextStay(vehicle, located, fix), Stray = null }, FixVerdict.Moves);
    }

    private static bool IsDriving(VehicleLocated located) => located.SpeedKmh > DrivingKmh;

    private static Stay Begin(VehicleLocated located, PositionFix? cameFrom) =>
        new(located.Place, located.Time!.Value, located.Time.Value)
        {
            CameFrom = cameFrom,
            IsPassing = IsDriving(located),
        };

    /// <summary>By its fixes or by its reports, whichever are later.</summary>
    private static PositionFix? LastKnown(VehicleFacts vehicle, Stay? stay, double before)
    {
        if (vehicle.Since > (stay?.To ?? 0) && vehicle.Since <= before)
            return new PositionFix(vehicle.Place, vehicle.Since);
        return stay is null ? null : new PositionFix(stay.Centre, stay.To);
    }

    private Stay NextStay(VehicleFacts vehicle, VehicleLocated located, PositionFix fix)
    {
        var track = vehicle.Track!;
        if (track.Stray is not { } stray)
            return Begin(located, LastKnown(vehicle, track.Stay, fix.Time));

        var atStray = new Stay(stray.Place, stray.Time, stray.Time)
        {
            CameFrom = LastKnown(vehicle, track.Stay, stray.Time),
        };
        return Holds(atStray, located)
            ? atStray.With(fix, IsDriving(located))
            : Begin(located, LastKnown(vehicle, track.Stay, fix.Time));
    }

    private Track WithLateFix(Track track, VehicleLocated located, PositionFix fix)
    {
        var isOfThisStay = fix.Time >= (track.Stay.CameFrom?.Time ?? 0) && Holds(track.Stay, located);
        if (isOfThisStay)
            return track with { Stay = track.Stay.With(fix, IsDriving(located)) };

        var goesOn =
            track.Backlog is { } backlog
            && Holds(backlog, located)
            && Math.Max(backlog.From - fix.Time, fix.Time - backlog.To) <= LongestGapInBacklog;
        return track with { Backlog = goesOn ? track.Backlog!.With(fix, IsDriving(located)) : Begin(located, null) };
    }

    private bool IsSettled(Stay stay) => stay.Seconds() >= tracking.Dwell / 2;

    private bool Holds(Stay stay, VehicleLocated located)
    {
        var usual = IsSettled(stay) ? tracking.Radius : TightShare * tracking.Radius;
        var noise = Math.Min(Spread * located.Accuracy ?? 0, VaguestRadii * tracking.Radius);
        return stay.Centre.IsWithin(Math.Max(usual, noise), located.Place);
    }

    /// <summary>One fix does not end a settled stay, unless its own speed or a long wait speaks for it.</summary>
    private bool ShowsMove(Track track, VehicleLocated located, PositionFix fix)
    {
        var last = new PositionFix(track.Stay.Centre, track.Stay.To);
        if (track.Stray is { } stray)
            return CanReach(last, fix, TopPace) || CanReach(stray, fix, TopPace);
        if (!IsSettled(track.Stay) || IsDriving(located))
            return CanReach(last, fix, TopPace);
        return fix.Time - last.Time >= SparseSeconds && CanReach(last, fix, BriskPace);
    }

    private bool CanReach(PositionFix from, PositionFix to, double pace)
    {
        var usualSpeed = travel switch
        {
            MatrixTravel => double.MaxValue,
            PlaneTravel plane => plane.Speed,
            _ => Math.Max(TownKmh, (travel as GeoTravel)?.SpeedKmh ?? 0) / KmhPerMetrePerSecond,
        };
        return from.Place.IsWithin(tracking.Radius + pace * (usualSpeed * (to.Time - from.Time)), to.Place);
    }
}
