using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Roads;
using Dispatch.Routing.Checking;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Simulator.Drivers;

/// <summary>
/// Drives on a map, as with a navigation app: by the quickest way under the traffic that is known, and by another from
/// where the vehicle is when news comes.
/// </summary>
internal sealed class ActualStreets(TrafficEvent[] news, Streets map)
{
    /// <summary>The times at which some traffic is announced, starts or lapses, in order.</summary>
    private readonly double[] moments =
    [
        .. news.SelectMany(item => new[] { item.Time, item.From, item.Until })
            .OfType<double>()
            .Append(0)
            .Distinct()
            .Order(),
    ];

    /// <summary>By moment, the streets from then on. Drivers leave in order of time, so past ones are let go.</summary>
    private readonly SortedDictionary<int, PlainTravel> known = [];
    private FleetConfigured? knownFor;
    private StreetPlaces? places;

    /// <summary>Null unless the fleet travels on streets, and both places are near one.</summary>
    /// <remarks>Each way that the vehicle takes in turn is added to <paramref name="ways"/>.</remarks>
    public Journey? Drive(
        FleetConfigured settings,
        Place from,
        Place to,
        double departure,
        Vehicle vehicle,
        List<Journey>? ways = null
    )
    {
        if (settings.Travel is not StreetTravel)
            return null;

        var first = Array.FindLastIndex(moments, moment => moment <= departure);
        foreach (var past in known.Keys.Where(moment => moment < first || settings != knownFor).ToList())
            known.Remove(past);
        knownFor = settings;

        var progress = new LegProgress(from, departure);
        var journey = OnFrom(first);
        for (var next = first + 1; next < moments.Length && moments[next] < journey?.Arrival; next++)
        {
            ways?.Add(journey);
            var informed = OnFrom(next);
            progress = journey.WhenDiverted(informed, moments[next]) ?? progress;
            journey = OnFrom(next);
        }
        if (journey is not null)
            ways?.Add(journey);
        return journey;

        Journey? OnFrom(int moment) =>
            TravelAt(moment).For(vehicle).Streets!.Continue(progress, to, vehicle.SpeedFactor);
    }

    private PlainTravel TravelAt(int moment)
    {
        if (known.TryGetValue(moment, out var found))
            return found;

        var travel = (StreetTravel)knownFor!.Travel!;
        if (places?.MaxSnap != travel.MaxSnap)
            places = new StreetPlaces(map, travel.MaxSnap);

        var roads = new RoadConditions(travel)
        {
            SpeedProfile = knownFor.SpeedProfile ?? [],
            TimeZone = knownFor.TimeZone,
            Traffic = TrafficAt(moments[moment]),
        };
        known[moment] = new PlainTravel(roads.On(places, moments[moment], known.Values.LastOrDefault()?.Roads.Streets));
        return known[moment];
    }

    private TrafficEvent[] TrafficAt(double time)
    {
        var latest = news.Where(item => item.Time <= time).GroupBy(item => item.Key, (_, items) => items.Last());
        return [.. latest.Where(item => item is not TrafficCleared && !(item.Until <= time))];
    }
}
