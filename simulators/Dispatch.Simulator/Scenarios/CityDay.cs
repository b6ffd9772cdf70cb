using System.Text.Json;
using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Simulator;

/// <summary>
/// Makes up a working day in a city: deliveries known in the morning, pickups and shipments that come in as it goes,
/// and the usual trouble. The same size and seed give the same day.
/// </summary>
internal sealed class CityDay(int orders, int? vehicles, double dynamism, Rng rng)
{
    public const double UsualDynamism = 0.4;
    public const string TimeZone = "Europe/Berlin";

    /// <summary>1 March 2027, 07:00 in that zone.</summary>
    public const double Morning = 1_803_880_800;
    private const double Hour = 3600;
    private const double CentreLat = 52.52;
    private const double CentreLon = 13.405;
    private const double MetresInADegree = 111_195;
    private const double OrdersForAVan = 14;
    private const double VansForABreakdown = 15;
    private const double SecondsOfSearchForAnOrder = 0.005;
    private const double LongestMorningSearch = 5;
    private readonly double radius = 6000 + 120 * Math.Sqrt(Math.Min(orders, 5000));

    public List<FleetEvent> Create()
    {
        var depot = At(1500, -2000);
        (double North, double East)[] districts =
        [
            .. Enumerable.Range(0, 6 + (int)Math.Sqrt(orders) / 3).Select(_ => InDisc(radius * 0.8)),
        ];
        var vans = vehicles ?? 3 + (int)(orders / OrdersForAVan);
        List<FleetEvent> events =
        [
            new FleetConfigured
            {
                Travel = new GeoTravel(),
                Clock = ClockKind.Events,
                Time = Morning,
            },
            .. Enumerable.Range(1, vans).Select(number => new VehicleAdded(Van(number, depot)) { Time = Morning }),
        ];
        for (var number = 1; number <= orders; number++)
        {
            // Orders are phoned in by the minute.
            var placed = !rng.Chance(dynamism) ? Morning : Morning + 60 * Math.Floor(rng.Between(10, 7.5 * 60));
            var order = Order($"o-{number}", placed, districts);
            events.Add(new OrderPlaced(order) { Time = placed });
            if (rng.Chance(0.03))
                events.Add(new OrderCancelled(order.Id) { Time = placed + 60 * Math.Floor(rng.Between(1, 20)) });
        }
        // A worker would search while the depot gets ready. A replay thinks only as long as it is told to.
        events.Add(
            new PlanRequested(Math.Min(LongestMorningSearch, orders * SecondsOfSearchForAnOrder)) { Time = Morning }
        );
        for (var breakdown = 1; breakdown * VansForABreakdown <= vans; breakdown++)
            events.Add(
                new VehicleRemoved($"van-{breakdown}") { Time = Morning + 60 * Math.Floor(rng.Between(150, 360)) }
            );
        return [.. events.OrderBy(change => change.Time)];
    }

    private static Window Hours(double from, double to) => new(Morning + (from - 7) * Hour, Morning + (to - 7) * Hour);

    private static JsonElement Simulate(Habits habits) =>
        JsonElement.Parse(Json.ToBytes(new Dictionary<string, Habits> { [Habits.MetaField] = habits }));

    private static Place At(double north, double east) =>
        Place.OnGlobe(
            Math.Round(CentreLat + north / MetresInADegree, 5),
            Math.Round(CentreLon + east / MetresInADegree / Math.Cos(double.DegreesToRadians(CentreLat)), 5)
        );

    private Vehicle Van(int number, Place depot) =>
        new($"van-{number}", depot, depot)
        {
            Shifts = [Hours(7.5, 18)],
            Capacity = [number % 3 == 0 ? 90 : 60],
            Skills = number % 4 == 1 ? ["fridge"] : [],
            Breaks = [new DriverBreak("lunch", 1800, [Hours(11.5, 14)])],
            Reload = new Reload(600),
            Meta = Simulate(
                new Habits
                {
                    Slow = rng.Chance(0.25) ? 0.6 : 0,
                    Disobey = rng.Chance(0.15) ? 0.1 : 0,
                    Rescue = 900,
                }
            ),
        };

    private Order Order(string id, double placed, (double North, double East)[] districts)
    {
        var now = 7 + (placed - Morning) / Hour;
        var opens = Math.Min(
            15,
            Math.Ceiling(Math.Max(8, now + 0.5)) + (placed == Morning ? rng.Next(7) : rng.Next(2))
        );
        var window = rng.Chance(0.3)
            ? Hours(Math.Max(8, Math.Ceiling(now)), 17.5)
            : Hours(opens, Math.Min(17.5, opens + 2 + rng.Next(2)));
        var visit = new Visit(Address(districts)) { Service = 60 * (3 + rng.Next(5)), Windows = [window] };
        var order = new Order(id)
        {
            Load = [1 + rng.Next(4)],
            Skills = rng.Chance(0.04) ? ["fridge"] : [],
            Meta = rng.Chance(0.015) ? Simulate(new Habits { Fail = true }) : null,
        };
        return (placed == Morning ? 0 : rng.NextDouble()) switch
        {
            < 0.2 => order with { Delivery = visit },
            < 0.8 => order with { Pickup = visit },
            _ => order with
            {
                Pickup = visit,
                Delivery = new Visit(Address(districts)) { Service = 180, Windows = [Hours(8, 17.5)] },
            },
        };
    }

    private Place Address((double North, double East)[] districts)
    {
        var (centre, offset) = rng.Chance(0.7) ? (rng.Pick(districts), InDisc(radius / 5)) : ((0, 0), InDisc(radius));
        return At(centre.Item1 + offset.North, centre.Item2 + offset.East);
    }

    private (double North, double East) InDisc(double size)
    {
        var distance = size * Math.Sqrt(rng.NextDouble());
        var (sin, cos) = Math.SinCos(rng.Between(0, 2 * Math.PI));
        return (distance * sin, distance * cos);
    }
}
