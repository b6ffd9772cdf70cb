using System.Text.Json;
using Dispatch.Benchmarks.Harness;
using Dispatch.Benchmarks.StreetMaps;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live;
using Dispatch.Roads;

namespace Dispatch.Benchmarks.Learning;

/// <summary>
/// Real taxis in Porto send their fixes to a fleet, which quotes each chosen trip just before it starts.
/// </summary>
internal static class TaxiSuite
{
    private const double SecondsBetweenFixes = 15;
    private const string Probe = "probe";

    public static void Run(Bench bench)
    {
        var porto = PortoFleet.OpenMap(bench);
        Trip[] trips =
        [
            .. File.ReadLines(Path.Combine(bench.Folder, "traffic", "porto-taxis.csv")).Skip(1).Select(Read),
        ];
        var learnt = Estimate(trips, porto, [LearningSubject.Speeds]);
        var unlearnt = Estimate(trips, porto, []);
        var share = learnt.Sum(estimate => estimate.Seconds) / learnt.Sum(estimate => estimate.Trip.Seconds);

        Bench.Print(
            $"{learnt.Count} taxi trips in Porto, mean error",
            $"{MeanError(learnt):0.0%}",
            [
                $"odd trips {MeanError(learnt.Where(IsOdd)):0.0%}",
                $"even trips {MeanError(learnt.Where(estimate => !IsOdd(estimate))):0.0%}",
                $"estimates add up to {share:0%} of the true times",
                $"without learning {MeanError(unlearnt):0.0%}",
            ]
        );

        static bool IsOdd(Estimated estimate) => estimate.Trip.Number % 2 == 1;
    }

    private static double MeanError(IEnumerable<Estimated> estimates) =>
        estimates.Average(estimate => Math.Abs(estimate.Seconds / estimate.Trip.Seconds - 1));

    private static Trip Read(string line)
    {
        var cells = line.Split(',', count: 5);
        var fixes = JsonSerializer.Deserialize<double[][]>(cells[4].Trim('"'))!;
        var places = Array.ConvertAll(fixes, fix => Place.OnGlobe(fix[1], fix[0]));
        return new Trip(int.Parse(cells[0]), cells[1], double.Parse(cells[2]), IsChosen: cells[3].Length > 0, places);
    }

    private static List<Estimated> Estimate(Trip[] trips, Streets porto, LearningSubject[] learn)
    {
        var fleet = new Fleet("bench", new FleetOptions(ForcedClock: ClockKind.Events, Map: porto));
        var first = trips.Min(trip => trip.Start);
        var garage = trips[0].Fixes[0];
        var taxis = trips.Select(trip => trip.Taxi).Distinct();
        Send(
            fleet,
            first,
            [
                new FleetConfigured
                {
                    Travel = new StreetTravel(),
                    TimeZone = "Europe/Lisbon",
                    Learn = learn,
                },
            ]
        );
        Send(fleet, first, taxis.Select(taxi => new VehicleAdded(new Vehicle(taxi, garage, garage))));

        Queue<VehicleLocated> fixes = new(trips.SelectMany(FixesOf).OrderBy(fix => fix.Time));
        List<Estimated> estimates = [];
        foreach (var trip in trips.Where(trip => trip.IsChosen).OrderBy(trip => trip.Start))
        {
            List<FleetEvent> earlier = [];
            while (fixes.Peek().Time < trip.Start)
                earlier.Add(fixes.Dequeue());

            var probe = new Vehicle(Probe, trip.Fixes[0], End: null) { Skills = [Probe] };
            Send(fleet, trip.Start, [.. earlier, new VehicleAdded(probe)]);
            var ride = new Order("ride") { Delivery = new Visit(trip.Fixes[^1]), Skills = [Probe] };
            var quote = fleet.CreateAdvisor().Quote(ride);
            estimates.Add(new Estimated(trip, quote.Options[0].Start - trip.Start));
            Send(fleet, trip.Start, [new VehicleRemoved(Probe)]);
        }
        return estimates;
    }

    private static IEnumerable<VehicleLocated> FixesOf(Trip trip) =>
        trip.Fixes.Select(
            (place, at) => new VehicleLocated(trip.Taxi, place) { Time = trip.Start + at * SecondsBetweenFixes }
        );

    private static void Send(Fleet fleet, double now, IEnumerable<FleetEvent> events)
    {
        var result = fleet.Apply(
            [.. events.Select(change => IncomingEvent.Of(change with { Time = change.Time ?? now }))],
            0
        );
        if (result.Outcomes.FirstOrDefault(outcome => outcome.Errors is not null) is { } rejected)
            throw new InvalidOperationException($"An event was rejected: {Json.ToText(rejected)}");
    }

    private sealed record Trip(int Number, string Taxi, double Start, bool IsChosen, Place[] Fixes)
    {
        public double Seconds => (Fixes.Length - 1) * SecondsBetweenFixes;
    }

    private sealed record Estimated(Trip Trip, double Seconds);
}
