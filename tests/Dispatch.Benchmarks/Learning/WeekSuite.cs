using Dispatch.Benchmarks.Harness;
using Dispatch.Benchmarks.StreetMaps;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Roads;
using Dispatch.Routing.TravelTimes;
using Dispatch.Simulator.Drivers;
using Dispatch.Simulator.Replay;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.Learning;

/// <summary>
/// A week in Porto that is slower than the fleet is told: all day, more so in the rush hours and in one district, at
/// some addresses, and with one driver.
/// </summary>
internal static class WeekSuite
{
    private const int Days = 7;
    private const int Vans = 6;
    private const int Customers = 200;
    private const int OrdersInDay = 80;
    private const int AntsEachMorning = 5000;

    private const double Hour = 3600;
    private const double Day = 24 * Hour;
    private const double StatedService = 180;
    private const double ShareOfDocks = 0.2;

    private static readonly UniformRange UsualService = new(180, 360);
    private static readonly UniformRange DockService = new(600, 900);

    /// <summary>A day's service at an address is its usual one times this.</summary>
    private static readonly UniformRange ServiceLuck = new(0.85, 1.15);

    /// <summary>Windows of an hour open so many hours after the morning's orders came.</summary>
    private static readonly UniformRange OpeningHour = new(1, 5);

    private static readonly PhoneSettings Phones = new(Every: 20, Noise: 10);

    private static readonly SpeedStep[] TrueProfile =
    [
        new(0, 0.75, Daily: true),
        new(8 * Hour, 0.5, Daily: true),
        new(9.5 * Hour, 0.7, Daily: true),
    ];

    public static void Run(Bench bench)
    {
        var porto = PortoFleet.OpenMap(bench);
        foreach (var seed in bench.Seeds)
        {
            var week = Scenario.Of(Week(porto, new Rng(seed)).Select(change => change with { Fleet = "bench" }));
            var learnt = Play(week, porto, seed, [LearningSubject.Speeds, LearningSubject.Service]);
            var unlearnt = Play(week, porto, seed, []);
            Bench.Print(
                $"Late stops on each day of a week in Porto, of {OrdersInDay}, seed {seed}",
                $"{string.Join(' ', LateByDay(learnt))}, and without learning {string.Join(' ', LateByDay(unlearnt))}",
                [Describe(learnt), $"without learning {Describe(unlearnt)}"]
            );
        }
    }

    private static string Describe(ReplayReport week) =>
        $"{week.Totals.Served} served in {week.Totals.Driving / Hour:0.0} h of driving";

    private static IEnumerable<int> LateByDay(ReplayReport week)
    {
        var late = week.Executed.SelectMany(trip => trip.Stops).Where(stop => stop.Late > 0);
        var byDay = late.ToLookup(stop => (int)((stop.Start - CityDay.Morning) / Day));
        return Enumerable.Range(0, Days).Select(day => byDay[day].Count());
    }

    private static ReplayReport Play(Scenario truth, Streets porto, int seed, LearningSubject[] learn)
    {
        var told = truth.Select(change =>
            change switch
            {
                FleetConfigured settings => settings with { SpeedProfile = null, Learn = learn },
                OrderPlaced { Order: var order } placed => placed with
                {
                    Order = order with { Delivery = order.Delivery! with { GivenService = null } },
                },
                _ => change,
            }
        );
        var roads = new RoadSources(Map: porto);
        var engine = new LocalEngine(truth.Fleet, seed, threads: 1, TimeSpan.Zero, AntsEachMorning, roads);
        return new Replayer(truth, told, engine, drives: true, seed, roads, Phones).RunAsync().GetAwaiter().GetResult();
    }

    private static IEnumerable<FleetEvent> Week(Streets porto, Rng rng)
    {
        var city = new CityMap(OrdersInDay, rng, porto);
        Visit[] customers = [.. Enumerable.Range(0, Customers).Select(_ => DrawCustomer(city, rng))];
        yield return new FleetConfigured
        {
            Time = CityDay.Morning,
            Travel = new StreetTravel(),
            TimeZone = CityDay.TimeZone,
            SpeedProfile = TrueProfile,
            Defaults = new OrderDefaults { Service = StatedService, MaxLate = 4 * Hour },
        };
        yield return new TrafficChanged("old-town", Factor: 0.6, new Area(customers[0].Place, Radius: 1000))
        {
            Time = CityDay.Morning,
            VisibleTo = Audience.Drivers,
        };

        double[] mornings = [.. Enumerable.Range(0, Days).Select(day => CityDay.Morning + day * Day)];
        for (var number = 1; number <= Vans; number++)
        {
            var van = new Vehicle($"van-{number}", city.Depot, city.Depot)
            {
                Shifts = Array.ConvertAll(mornings, morning => new Window(morning + Hour / 2, morning + 12 * Hour)),
                Meta = new SimulatedBehaviour { Slow = number == 1 ? 0.6 : 0 }.ToMeta(),
            };
            yield return new VehicleAdded(van) { Time = CityDay.Morning };
        }

        foreach (var (day, morning) in mornings.Index())
        {
            foreach (var (number, customer) in customers.OrderBy(_ => rng.NextDouble()).Take(OrdersInDay).Index())
            {
                var opens = morning + OpeningHour.Draw(rng) * Hour;
                var visit = customer with
                {
                    Service = customer.Service * ServiceLuck.Draw(rng),
                    Windows = [new Window(opens, opens + Hour)],
                };
                yield return new OrderPlaced(new Order($"o-{day}-{number}") { Delivery = visit }) { Time = morning };
            }
        }
    }

    private static Visit DrawCustomer(CityMap city, Rng rng) =>
        new(city.DrawAddress()) { Service = (rng.Chance(ShareOfDocks) ? DockService : UsualService).Draw(rng) };
}
