using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>
/// 200 vans with today's work, beside 2,000 orders that are booked for tomorrow. Vans leave, and orders come and are
/// cancelled.
/// </summary>
internal static class UnservableSuite
{
    private const int Vans = 200;
    private const int Today = 1500;
    private const int Tomorrow = 2000;
    private const int ChangesOfEachKind = 20;
    private const double Day = 86_400;

    /// <summary>The shifts have begun.</summary>
    private const double Start = CityDay.Morning + 1800;

    public static void Run()
    {
        WarmUp.Run();
        Measure("vans that reload", vehicle => vehicle);
        Measure("vans that make one trip", vehicle => vehicle with { Reload = null });
    }

    private static void Measure(string title, Func<Vehicle, Vehicle> adapt)
    {
        var city = new CityDay(Tomorrow + Today + ChangesOfEachKind, Vans, dynamism: 0, new Rng(1)).Create();
        Order[] orders = [.. city.OfType<OrderPlaced>().Select(placed => placed.Order)];
        var fleet = new Fleet("bench", new FleetOptions(ForcedClock: ClockKind.Events));
        var now = Start;
        Apply([
            .. city.OfType<FleetConfigured>(),
            .. city.OfType<VehicleAdded>().Select(added => new VehicleAdded(adapt(added.Vehicle))),
            .. orders[..Tomorrow].Select(order => new OrderPlaced(Postponed(order))),
            .. orders[Tomorrow..^ChangesOfEachKind].Select(order => new OrderPlaced(order)),
        ]);

        (string Kind, double[] Milliseconds)[] runs =
        [
            ("a departure", Time(at => new VehicleDeparted(fleet.Plan!.Routes![at].Vehicle))),
            ("a new order", Time(at => new OrderPlaced(orders[^(at + 1)]))),
            ("a cancellation", Time(at => new OrderCancelled(orders[^(at + 1)].Id))),
        ];
        Bench.Print(
            $"A re-plan beside {fleet.Plan!.Unassigned.Length} unassigned orders, {title}",
            $"{runs.Max(run => Bench.Percentile(run.Milliseconds, 0.5)):0.0} ms, the median of the slowest kind",
            runs.Select(run =>
                $"{run.Kind}: {Bench.Percentile(run.Milliseconds, 0.5):0.0} ms, at most {run.Milliseconds.Max():0.0} ms"
            )
        );

        double[] Time(Func<int, FleetEvent> changeAt) =>
            [.. Enumerable.Range(0, ChangesOfEachKind).Select(at => Apply([changeAt(at)]))];

        double Apply(List<FleetEvent> changes)
        {
            now++;
            var batch = changes.ConvertAll(change => IncomingEvent.Of(change with { Time = now }));
            var applied = fleet.Facts.EventsApplied;
            var began = Stopwatch.GetTimestamp();
            fleet.Apply(batch, 0);
            var milliseconds = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
            if (fleet.Facts.EventsApplied != applied + batch.Count)
                throw new InvalidOperationException("The fleet rejected an event.");

            fleet.Improve(Budget.OfAnts(200));
            return milliseconds;
        }
    }

    private static Order Postponed(Order order)
    {
        var visit = order.Delivery!;
        var windows = Array.ConvertAll(visit.Windows, window => new Window(window.From + Day, window.To + Day));
        return order with { Delivery = visit with { Windows = windows } };
    }
}
