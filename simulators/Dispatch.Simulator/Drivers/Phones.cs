using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;

namespace Dispatch.Simulator.Drivers;

/// <summary>
/// The drivers' phones, which all take their fixes at the same moments. They draw their own random numbers, so the
/// drivers behave as they would without them.
/// </summary>
internal sealed class Phones(PhoneSettings settings, long seed)
{
    /// <summary>A phone is on for so many seconds before and after its driver's work.</summary>
    private const double Linger = 900;

    /// <summary>The side of a dead spot, in metres.</summary>
    private const double SpotSize = 300;
    private const double MetresPerDegree = GeoTravel.EarthRadius * Math.PI / 180;
    private const double Pole = 90;
    private const double FullCircle = 360;

    private readonly Rng rng = new Rng(seed).Fork();

    /// <summary>By vehicle, the fixes that wait for a network.</summary>
    private readonly Dictionary<string, List<VehicleLocated>> unsent = [];
    private double lastRound = double.NegativeInfinity;

    public bool Forgets() => settings.Forget > 0 && rng.Chance(settings.Forget);

    /// <summary>When this driver's phone next takes a fix. Infinity if it has no more to take.</summary>
    public double NextFixTime(Driver driver, double nextAction, double now)
    {
        if (settings.Every is not { } every)
            return double.PositiveInfinity;

        var next = Math.Ceiling(now / every) * every;
        if (next <= lastRound)
            next = (Math.Round(lastRound / every) + 1) * every;

        var isAtWork = next <= driver.LastActionTime + Linger || (driver.IsOut && double.IsFinite(nextAction));
        return isAtWork ? next : Math.Max(next, Math.Ceiling((nextAction - Linger) / every) * every);
    }

    /// <summary>What these drivers' phones send in one round.</summary>
    public List<VehicleLocated> TakeFixes(List<Driver> drivers, double now)
    {
        if (drivers.Count > 0)
            lastRound = now;
        return [.. drivers.SelectMany(driver => TakeFix(driver.Vehicle.Id, driver.PlaceAt(now), now))];
    }

    /// <summary>
    /// Half of the dead spots have no satellites, and lose fixes. The rest have no network, and delay them.
    /// </summary>
    private List<VehicleLocated> TakeFix(string vehicle, Place place, double now)
    {
        var reception = ReceptionAt(place);
        if (reception < settings.DeadSpots / 2)
            return [];

        var fixes = unsent.Remove(vehicle, out var waiting) ? waiting : [];
        fixes.Add(new VehicleLocated(vehicle, WithNoise(place)) { Time = now });
        if (reception >= settings.DeadSpots)
            return fixes;

        unsent[vehicle] = fixes;
        return [];
    }

    /// <summary>From 0 to 1, and the same all over one spot.</summary>
    private double ReceptionAt(Place place)
    {
        if (settings.DeadSpots == 0 || !place.HasCoordinates())
            return 1;

        var (x, y, z) = Geometry.InSpace(place);
        var spot = new[] { x, y, z }.Aggregate(seed, (hash, at) =>
            (long)new Rng(hash + (long)Math.Floor(at / SpotSize)).NextBits()
        );
        return new Rng(spot).NextDouble();
    }

    private Place WithNoise(Place place)
    {
        // Box and Muller's method.
        var metres = settings.Noise * Math.Sqrt(-2 * Math.Log(1 - rng.NextDouble()));
        var (east, north) = Math.SinCos(Math.Tau * rng.NextDouble());
        if (place is not { Lat: { } lat, Lon: { } lon })
            return place with { X = place.X + metres * east, Y = place.Y + metres * north };

        var degrees = metres / MetresPerDegree;
        return place with
        {
            Lat = Math.Clamp(lat + degrees * north, -Pole, Pole),
            Lon = Math.IEEERemainder(lon + degrees * east / Math.Cos(double.DegreesToRadians(lat)), FullCircle),
        };
    }
}
