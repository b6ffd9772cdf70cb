using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>What a re-plan costs in a fleet with waves, and in a tour, at 1,000 orders and at 10,000.</summary>
internal static class ModeScaleSuite
{
    private const int Later = 200;
    private const int AntsBetweenChanges = 100;
    private const double Hour = 3600;

    public static void Run()
    {
        WarmUp.Run();
        Compare("A new order in a fleet with waves", WithWaves);
        Compare("A new order after a wave has left", WithWaves, pause: Hour + 1);
        Compare("A new city in a tour", AsTour);
        MeasureLargeRepairs(10_000);
    }

    private static void Compare(string title, Func<List<FleetEvent>, List<FleetEvent>> adapt, double pause = 0)
    {
        var small = MedianMs(adapt(LatencySuite.City(new Rng(1), 1000 + Later)), pause);
        var large = MedianMs(adapt(LatencySuite.City(new Rng(1), 10_000 + Later)), pause);
        Bench.Print(
            $"{title}, 10,000 against 1,000",
            $"{large / small:0.0} times the median re-plan",
            [$"{small:0.00} ms", $"{large:0.00} ms"]
        );
    }

    private static void MeasureLargeRepairs(int cities)
    {
        var events = AsTour(LatencySuite.City(new Rng(1), 2 * cities));
        var fleet = new Fleet("bench", new FleetOptions(ForcedClock: ClockKind.Events));
        ReplanMs(fleet, events[..^(cities - 1)]);
        var doubling = ReplanMs(fleet, events[^(cities - 1)..]);

        Place[] places = [.. events.OfType<CityAdded>().Select(added => added.City.Place)];
        var radius = Bench.Percentile(places.Select(place => Geometry.Distance(places[0], place)), 0.005);
        var closing = ReplanMs(fleet, [new TrafficChanged("closure", 0, new Area(places[0], radius))]);
        Bench.Print(
            $"Large repairs of a tour of {cities} cities",
            $"{doubling:0} ms for as many again at once",
            [$"{closing:0} ms for a closure that then cuts off {fleet.Plan!.Unassigned.Length}"]
        );
    }

    private static List<FleetEvent> WithWaves(List<FleetEvent> city)
    {
        Moment[] waves = [.. Enumerable.Range(1, 8).Select(hour => new Moment(CityDay.Morning + hour * Hour, false))];
        return [new FleetConfigured { Waves = waves }, .. city];
    }

    private static List<FleetEvent> AsTour(List<FleetEvent> city) =>
        [
            new FleetConfigured { Mode = FleetMode.Tour, Travel = new GeoTravel() },
            .. city.OfType<OrderPlaced>()
                .Select(placed => new CityAdded(new City(placed.Order.Id, placed.Order.Delivery!.Place))),
        ];

    /// <summary>The last events come one by one, a <paramref name="pause"/> after the others.</summary>
    private static double MedianMs(List<FleetEvent> events, double pause)
    {
        var fleet = new Fleet("bench", new FleetOptions(ForcedClock: ClockKind.Events));
        ReplanMs(fleet, events[..^Later]);
        fleet.AdvanceTo(CityDay.Morning + pause);
        return Bench.Percentile([.. events[^Later..].Select(change => ReplanMs(fleet, [change]))], 0.5);
    }

    private static double ReplanMs(Fleet fleet, List<FleetEvent> changes)
    {
        var time = Math.Max(fleet.Facts.Now, CityDay.Morning) + 1;
        var batch = changes.ConvertAll(change => IncomingEvent.Of(change with { Time = time }));
        var began = Stopwatch.GetTimestamp();
        var outcomes = fleet.Apply(batch, 0).Outcomes;
        var milliseconds = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        if (Array.Find(outcomes, outcome => outcome.Errors is not null) is { } rejected)
            throw new InvalidOperationException($"The fleet rejected an event: {rejected.Errors![0]}");

        fleet.Improve(Budget.OfAnts(AntsBetweenChanges));
        fleet.FinishRound();
        return milliseconds;
    }
}
