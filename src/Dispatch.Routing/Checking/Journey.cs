using Dispatch.Contracts.Model;
using Dispatch.Roads.Graphs;
using Dispatch.Roads.Maps;
using Dispatch.Roads.Plain;
using Dispatch.Roads.Traffic;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Checking;

/// <summary>A leg on streets that is under way: what has been driven, and the path from there on.</summary>
internal sealed class Journey(
    LegProgress start,
    Place to,
    StreetPath path,
    StreetTraffic traffic,
    ISpeedProfile? speeds,
    double speedFactor
)
{
    /// <summary>A vehicle that waits is put this far back, so that rounding cannot put it inside a closure.</summary>
    private const double StandOffMetres = 2;

    /// <summary>For the same reason, one that leaves a closure drives on for this long.</summary>
    private const double ClearingSeconds = 1;

    /// <summary>Arrivals and distances that differ by less are alike.</summary>
    private const double Rounding = 1e-3;

    public Place To => to;

    public double Departure => start.Time;

    public double Arrival { get; } = PlainDrive.Arrive(path, traffic, speeds, start.Time, speedFactor);

    /// <summary>Since the vehicle's last report.</summary>
    public double Metres => start.Metres + path.Metres;

    /// <summary>Since the vehicle's last report, as an encoded polyline.</summary>
    public string Shape => ShapeWith(path.Shape());

    public Place PlaceAt(double time) =>
        PlainDrive.PositionAt(path, traffic, speeds, start.Time, time, speedFactor).Position;

    /// <summary>
    /// Where the vehicle has got to when news comes at <paramref name="time"/>. Null if that need not be known, as the
    /// same start gives the same <paramref name="informed"/> journey.
    /// </summary>
    public LegProgress? WhenDiverted(Journey? informed, double time)
    {
        var isAlike =
            Math.Abs(informed?.Arrival - Arrival ?? 0) < Rounding
            && Math.Abs(informed?.Metres - Metres ?? 0) < Rounding;
        return isAlike || time <= start.Time ? null : At(time);
    }

    /// <summary>Nobody waits inside a closure, so a vehicle that is in one drives out. Null if it is in none.</summary>
    public LegProgress? PastClosureAtStart(StreetTraffic closures)
    {
        var ticks = ClosedTicksAtStart(closures);
        if (ticks == 0)
            return null;

        var factor = speeds?.At(start.Time).Factor ?? 1;
        return At(start.Time + (ticks / Cost.TicksPerSecond + ClearingSeconds) / (speedFactor * factor));
    }

    private int ClosedTicksAtStart(StreetTraffic closures)
    {
        var epoch = closures.Epochs[closures.EpochAt(start.Time)];
        var ticks = path.TicksToSetOff;
        var closed = 0;
        foreach (var (arc, first, last, delay) in path.Drives)
        {
            var ahead = closures.Pieces.GetValueOrDefault(arc, []).Where(piece => !piece.IsTurn && piece.End > first);
            var openFrom = ahead.TakeWhile(piece => piece.PaceIn(epoch).Factor == 0).LastOrDefault()?.End ?? first;
            if (openFrom > first)
                closed = ticks + Math.Min(openFrom, last) - first;
            if (openFrom < last)
                break;
            ticks += last - first + delay;
        }
        return closed;
    }

    private LegProgress At(double time)
    {
        if (time >= Arrival)
            return new LegProgress(to, Arrival, Heading: null, Metres, Shape);

        var (place, heading, metres) = PlainDrive.PositionAt(path, traffic, speeds, start.Time, time, speedFactor);
        var isWaiting =
            PlainDrive.PositionAt(path, traffic, speeds, start.Time, time + ClearingSeconds, speedFactor).Metres
                - metres
            < StandOffMetres;
        if (isWaiting)
            place = new LocalPlane(GeoPoint.Of(place)!.Value).At(Offset.Toward(heading) * -StandOffMetres).ToPlace();
        return new LegProgress(place, time, heading, start.Metres + metres, ShapeWith([.. LineUpTo(metres), place]));
    }

    private IEnumerable<Place> LineUpTo(double metres)
    {
        var line = path.Shape();
        for (var at = 0; at < line.Length && metres >= 0; at++)
        {
            yield return line[at];
            metres -= at + 1 < line.Length ? Geometry.Distance(line[at], line[at + 1]) : 0;
        }
    }

    private string ShapeWith(Place[] line) => Polyline.Encode([.. Polyline.Decode(start.Shape), .. line]);
}
