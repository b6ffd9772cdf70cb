using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>
/// As <see cref="ScaleSuite"/>, but once the shifts have begun, when the clock alone moves every van that stands ready.
/// Each second one van leaves, reports its position, or completes its stop.
/// </summary>
internal static class DayScaleSuite
{
    public const double StartOfShifts = CityDay.Morning + 30 * 60;

    private const int VansFollowed = 40;
    private const int AntsToSettle = 20_000;

    private static readonly (string Name, Func<string, PlannedStop, FleetEvent> Report)[] Steps =
    [
        ("departure", (van, stop) => new VehicleDeparted(van, stop.Order)),
        ("position", (van, stop) => new VehicleLocated(van, stop.Place)),
        ("completed stop", (van, stop) => new StopCompleted(van, stop.Order)),
    ];

    public static void Run()
    {
        WarmUp.Run();

        // The first pass gives the compiler time to finish.
        Measure(1000);
        var small = Measure(1000);
        var large = Measure(10_000);
        foreach (var (name, _) in Steps)
        {
            Bench.Print(
                $"A {name} during the shifts, 10,000 orders against 1,000",
                $"{Bench.Percentile(large[name], 0.5) / Bench.Percentile(small[name], 0.5):0.0} times "
                    + "the median re-plan",
                new[] { small[name], large[name] }.Select(run =>
                    $"median {Bench.Percentile(run, 0.5):0.000} ms, longest {run.Max():0.0}"
                )
            );
        }
    }

    /// <summary>
    /// Searches, so that what the first repair left undone is not measured as the work of later events.
    /// </summary>
    public static void Settle(Fleet fleet)
    {
        fleet.Improve(Budget.OfAnts(AntsToSettle));
        fleet.FinishRound();
        fleet.AdvanceTo(StartOfShifts);
    }

    private static ILookup<string, double> Measure(int orders)
    {
        var fleet = new Fleet("bench", new FleetOptions(ForcedClock: ClockKind.Events));
        fleet.Apply(LatencySuite.City(new Rng(1), orders).ConvertAll(IncomingEvent.Of), 0);
        Settle(fleet);

        List<(string Step, double Milliseconds)> replans = [];
        foreach (var route in fleet.Plan!.Routes!.Take(VansFollowed))
        {
            var stop = route.Stops.First(stop => stop.Order is not null);
            foreach (var (name, report) in Steps)
            {
                var change = report(route.Vehicle, stop) with { Time = fleet.Facts.Now + 1 };
                var began = Stopwatch.GetTimestamp();
                fleet.Apply([IncomingEvent.Of(change)], 0);
                replans.Add((name, Stopwatch.GetElapsedTime(began).TotalMilliseconds));
            }
        }
        return replans.ToLookup(replan => replan.Step, replan => replan.Milliseconds);
    }
}
