using Dispatch.Contracts.Model;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Futures;

/// <summary>
/// Measures on a sample of legs how a vehicle's own legs differ from those that futures share, which are on an empty
/// road and, where profiles mix, the quickest of any.
/// </summary>
internal sealed class PaceSampler(RoadNetwork network, Point[] places)
{
    // So many legs are measured, and they start over so many seconds from a wave.
    private const int Legs = 40;
    private const double Seconds = 7200;

    /// <summary>Steps through the places, so that those legs join varied pairs.</summary>
    private const int Stride = 7;

    private readonly Dictionary<(EmptyStreets? Streets, double Wave), Pace> known = [];

    public Pace From(double wave, Vehicle vehicle)
    {
        var ownStreets = network.Metric.OwnStreetsOf(vehicle);
        if (!known.TryGetValue((ownStreets, wave), out var pace))
        {
            pace = Measure(wave, ownStreets);
            known[(ownStreets, wave)] = pace;
        }
        return pace with { Seconds = pace.Seconds / vehicle.SpeedFactor };
    }

    private Pace Measure(double wave, EmptyStreets? ownStreets)
    {
        var usual = new Pace(1, network.Metric.MetresPerSecond);
        if (!network.VariesWithTime && ownStreets is null)
            return usual;

        var timer = new LegTimer(network) { OwnStreets = ownStreets };
        double sharedSeconds = 0;
        double ownSeconds = 0;
        double ownMetres = 0;
        for (var leg = 0; leg < Legs; leg++)
        {
            var from = places[leg % places.Length];
            var to = places[(leg * Stride + 1) % places.Length];
            var departure = wave + Seconds * leg / Legs;
            var length = network.Metric.Length(from, to);
            var arrival = timer.Arrival(from, to, ownStreets?.Seconds(from.Row, to.Row) ?? length, departure);
            if (!double.IsFinite(arrival))
                continue;

            sharedSeconds += length;
            ownSeconds += arrival - departure;
            ownMetres += ownStreets?.Metres(from.Row, to.Row) ?? length * usual.Metres;
        }
        return sharedSeconds > 0 ? new Pace(ownSeconds / sharedSeconds, ownMetres / sharedSeconds) : usual;
    }
}

/// <summary>What a vehicle drives for each second of a shared leg.</summary>
internal readonly record struct Pace(double Seconds, double Metres);
