using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Events;

/// <summary>Applies fixes to the tracks of a fleet with <c>tracking</c>.</summary>
internal static class TrackedFixes
{
    /// <summary>
    /// On streets each new position costs a search for the rest of the leg, which changes little sooner.
    /// </summary>
    private const double SecondsBetweenRoutings = 18;

    /// <summary>
    /// Gives where the vehicle is, or null if the fix is not to move it. Noise does not move one that stands.
    /// </summary>
    public static Place? Apply(VehicleLocated located, VehicleFacts vehicle, TrackingSettings tracking, Travel travel)
    {
        var (track, verdict) = new FixFilter(tracking, travel).Read(located, vehicle);
        vehicle.Track = track;
        if (verdict is FixVerdict.Doubted or FixVerdict.Late)
            return null;

        if (vehicle.IsOnLeg())
            NoteApproach(vehicle, located.Place);
        if (travel is StreetTravel && WasJustRouted(vehicle, located.Time!.Value))
            return null;
        if (verdict == FixVerdict.Moves)
            return located.Place;

        var centre = track!.Stay.Centre;
        if (vehicle.IsOnLeg() && centre.IsWithin(tracking.Radius, vehicle.Target!.Place))
            return vehicle.Target.Place;
        return centre.IsWithin(tracking.Radius, vehicle.Place) ? vehicle.Place : located.Place;
    }

    private static bool WasJustRouted(VehicleFacts vehicle, double time) =>
        vehicle.IsOnLeg() && vehicle.Since > vehicle.Left && time - vehicle.Since < SecondsBetweenRoutings;

    private static void NoteApproach(VehicleFacts vehicle, Place place)
    {
        var target = vehicle.Target!;
        var nearest = target.Nearest ?? vehicle.Place;
        var isNearer = place.MetresTo(target.Place) < nearest.MetresTo(target.Place);
        vehicle.Target = target with { Nearest = isNearer ? place : nearest };
    }
}
