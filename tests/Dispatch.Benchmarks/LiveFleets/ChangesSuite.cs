using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Simulator.Scenarios;
using Dispatch.Worker.Transport;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>All that a city of 1,000 orders publishes for one position, as changes and as edits.</summary>
internal static class ChangesSuite
{
    private const int Positions = 100;
    private const double SecondsBetweenPositions = 2;

    public static void Run(Bench bench)
    {
        foreach (var seed in bench.Seeds)
        {
            foreach (var mode in new[] { PublishMode.Changes, PublishMode.Edits })
            {
                Measure(seed, mode, ClockKind.Wall, shareOut: 1);
                Measure(seed, mode, ClockKind.Events, shareOut: 0.5);
                Measure(seed, mode, ClockKind.Wall, shareOut: 1, hasWindows: false);
            }
        }
    }

    /// <summary>With no windows, no wait absorbs a delay, so a position moves every stop of its route.</summary>
    private static void Measure(int seed, PublishMode mode, ClockKind clock, double shareOut, bool hasWindows = true)
    {
        var rng = new Rng(seed);
        var fleet = new Fleet("bench", new FleetOptions(seed));
        var settings = new FleetConfigured { Clock = clock, Publish = mode };
        var city = LatencySuite.City(rng).ConvertAll(change => hasWindows ? change : WithoutWindows(change));
        Apply(fleet, CityDay.Morning, [.. city, settings]);
        fleet.Improve(Budget.OfAnts(20_000));
        fleet.FinishRound();

        var leaving = Array.FindAll(fleet.Plan!.Routes!, route => route.Stops[0].Order is not null);
        leaving = leaving[..(int)(shareOut * leaving.Length)];
        var departures = leaving.Select(route => new VehicleDeparted(route.Vehicle, route.Stops[0].Order));
        Apply(fleet, CityDay.Morning, [.. departures]);

        List<double> kilobytes = [];
        List<double> compressedKilobytes = [];
        List<PlanChanged> changes = [];
        var routeUpdates = 0;
        for (var number = 1; number <= Positions; number++)
        {
            var now = CityDay.Morning + number * SecondsBetweenPositions;
            var route = rng.Pick(leaving);
            var position = OnFirstLeg(route, fleet.Facts.Vehicles[route.Vehicle].Spec.Start, now);
            var messages = Apply(fleet, now, [new VehicleLocated(route.Vehicle, position)]);
            kilobytes.Add(messages.Sum(Kilobytes));
            compressedKilobytes.Add(messages.Sum(CompressedKilobytes));
            changes.Add(messages.OfType<PlanChanged>().Single());
            routeUpdates += messages.OfType<RouteUpdated>().Count();
        }

        Bench.Print(
            $"One position, publish {mode}, clock {clock}{(hasWindows ? "" : ", no windows")}, "
                + $"{leaving.Length} vans out of {fleet.Plan.Routes!.Length} with work",
            $"median {Bench.Percentile(kilobytes, 0.5):0.0} KB published",
            [
                $"p95 {Bench.Percentile(kilobytes, 0.95):0.0} KB",
                $"largest {kilobytes.Max():0.0} KB",
                $"largest plan.changed {changes.Max(Kilobytes):0.0} KB",
                $"compressed median {Bench.Percentile(compressedKilobytes, 0.5):0.0} KB",
                $"compressed largest {compressedKilobytes.Max():0.0} KB",
                $"{changes.Average(RoutesIn):0.0} routes a change",
                $"longest route {leaving.Max(route => route.Stops.Length)} stops",
                $"{routeUpdates} route.updated in {Positions} positions",
                $"whole plan {Kilobytes(fleet.Plan):0} KB, compressed {CompressedKilobytes(fleet.Plan):0} KB",
            ]
        );
    }

    private static double Kilobytes(FleetMessage message) => Json.ToBytes(message).Length / 1000.0;

    private static double CompressedKilobytes(FleetMessage message) =>
        Gzip.Compress(Json.ToBytes(message)).Length / 1000.0;

    private static int RoutesIn(PlanChanged change) => change.EditedRoutes?.Length ?? change.Routes!.Length;

    private static FleetEvent WithoutWindows(FleetEvent change) =>
        change is OrderPlaced { Order: { Delivery: { } delivery } order } placed
            ? placed with
            {
                Order = order with { Delivery = delivery with { Windows = [] } },
            }
            : change;

    private static List<FleetMessage> Apply(Fleet fleet, double now, List<FleetEvent> events) =>
        fleet.Apply(events.ConvertAll(change => IncomingEvent.Of(change with { Time = now })), now).Messages;

    /// <summary>Where a van is that left in the morning, and drives as long as was planned.</summary>
    private static Place OnFirstLeg(PlannedRoute route, Place depot, double now)
    {
        var stop = route.Stops[0];
        var share = Math.Min(1, (now - CityDay.Morning) / (stop.Arrival - route.Departure));
        return Place.OnGlobe(
            double.Lerp(depot.Lat!.Value, stop.Place.Lat!.Value, share),
            double.Lerp(depot.Lon!.Value, stop.Place.Lon!.Value, share)
        );
    }
}
