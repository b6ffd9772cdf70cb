using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>
/// 200 vans with today's orders, beside 2,000 that are booked for tomorrow, in this process. The vans that have a route
/// leave one by one, and then report their positions.
/// </summary>
internal static class ReasonSuite
{
    private const int Vans = 200;
    private const int Today = 2000;
    private const int Tomorrow = 2000;
    private const double SecondsPerDay = 86_400;

    public static void Run()
    {
        WarmUp.Run();
        Measure("vans that may reload", van => van);
        Measure("vans that may not", van => van with { Reload = null });
    }

    private static void Measure(string kind, Func<Vehicle, Vehicle> equip)
    {
        var fleet = new Fleet("bench", new FleetOptions(ForcedClock: ClockKind.Events));
        fleet.Apply(Morning(equip).ConvertAll(IncomingEvent.Of), 0);
        DayScaleSuite.Settle(fleet);

        List<double> departures = [];
        while (Array.Find(fleet.Plan!.Routes!, route => !fleet.Facts.Vehicles[route.Vehicle].IsAway()) is { } route)
        {
            var first = route.Stops.First(stop => stop.Order is not null);
            departures.Add(ReplanMs(fleet, new VehicleDeparted(route.Vehicle, first.Order)));
        }

        double[] positions =
        [
            .. fleet.Plan.Routes!.Select(route =>
                ReplanMs(fleet, new VehicleLocated(route.Vehicle, route.Stops[0].Place))
            ),
        ];

        var unservable = fleet.Plan.Unassigned.Count(order => order.Reason != UnassignedReason.NoRoom);
        Bench.Print(
            $"A re-plan beside {unservable} orders that no van can serve, with {kind}",
            $"median {Bench.Percentile(departures, 0.5):0.0} ms for a departure, "
                + $"{Bench.Percentile(positions, 0.5):0.0} ms for a position",
            [Describe("departures", departures), Describe("positions", positions)]
        );
    }

    private static string Describe(string events, IReadOnlyCollection<double> milliseconds) =>
        $"{milliseconds.Count} {events}: p95 {Bench.Percentile(milliseconds, 0.95):0.0}, "
        + $"longest {milliseconds.Max():0.0}";

    private static List<FleetEvent> Morning(Func<Vehicle, Vehicle> equip)
    {
        var city = new CityDay(Today + Tomorrow, Vans, dynamism: 0, new Rng(1)).Create();
        return
        [
            .. city.OfType<FleetConfigured>(),
            .. city.OfType<VehicleAdded>().Select(added => added with { Vehicle = equip(added.Vehicle) }),
            .. city.OfType<OrderPlaced>().Take(Today),
            .. city.OfType<OrderPlaced>().Skip(Today).Select(placed => placed with { Order = DayLater(placed.Order) }),
        ];
    }

    private static Order DayLater(Order order)
    {
        var window = order.Delivery!.Windows[0];
        var later = new Window(window.From + SecondsPerDay, window.To + SecondsPerDay);
        return order with { Delivery = order.Delivery with { Windows = [later] } };
    }

    private static double ReplanMs(Fleet fleet, FleetEvent change)
    {
        var time = Math.Max(fleet.Facts.Now, DayScaleSuite.StartOfShifts) + 1;
        var began = Stopwatch.GetTimestamp();
        fleet.Apply([IncomingEvent.Of(change with { Time = time })], 0);
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }
}
