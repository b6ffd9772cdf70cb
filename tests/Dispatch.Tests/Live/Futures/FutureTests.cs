using Dispatch.Live.Futures;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Live.Futures;

/// <summary>The routes of one sampled future, against a plain walk of each.</summary>
public class FutureTests
{
    [Fact]
    public void A_future_keeps_every_rule_and_knows_its_cost() => Seeded.ForAll(40, rng =>
        {
            (double X, double Y)[] places =
            [
                .. Enumerable.Range(0, 12).Select(_ => (rng.Between(0, 100), rng.Between(0, 100))),
            ];
            var legs = new LegMatrix(places.Length, (from, to) =>
                Math.Round(
                    Math.Abs(places[from].X - places[to].X)
                        + Math.Abs(places[from].Y - places[to].Y) * (from < to ? 1 : 1.5)
                )
            );
            FutureVehicleType now = Leaving(0);
            FutureVehicleType later = Leaving(200);
            now.Twin = later;
            later.Twin = now;
            FutureOrder[] futureOrders =
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(_ => AnyErrand())
                    .Where(futureOrder => float.IsFinite(futureOrder.CostAlone)),
            ];
            var future = new Future(new FutureProblem(legs, [now, later], futureOrders[..5], []), futureOrders, rng);
            future.Build();
            for (var futureOrder = 0; futureOrder < 5; futureOrder++)
                future.Routes.Prices[futureOrder] = rng.Next(200) - 100;

            future.Run(400, temperature: 30);

            var trips = future.Routes.Trips.ToArray();
            Assert.Equal(
                Enumerable.Range(0, futureOrders.Length),
                trips.SelectMany(trip => trip.Stops[..trip.Count]).Order()
            );

            foreach (var (index, trip) in trips.Index().Where(trip => trip.Item.Count > 0))
            {
                var stops = trip.Stops[..trip.Count];
                var departure = stops.Select(stop => futureOrders[stop].Release).Append(trip.VehicleType.Ready).Max();
                var time = departure;
                var place = 1;
                var cost = trip.Surcharge + 50;
                foreach (var stop in stops)
                {
                    var futureOrder = futureOrders[stop];
                    time = Math.Max(time + legs.From(place)[futureOrder.EntryPlace], futureOrder.Open);

                    Assert.True(
                        time <= futureOrder.Close
                            && departure <= futureOrder.LastDeparture
                            && future.Routes.TripOf[stop] == index
                    );

                    time += futureOrder.Service;
                    cost =
                        cost
                        + legs.From(place)[futureOrder.EntryPlace]
                        + (trip.VehicleType == now ? future.Routes.Prices[stop] : 0);
                    place = futureOrder.ExitPlace;
                }

                Assert.True(time + legs.From(place)[1] <= 1500);
                Assert.True(stops.Sum(stop => futureOrders[stop].Load) <= 12);
                Assert.Equal(trip.VehicleType == now, departure == 0);
                Assert.Equal(cost + legs.From(place)[1], trip.Cost);
            }

            FutureVehicleType Leaving(float ready) =>
                new()
                {
                    LeavesNow = ready == 0,
                    Start = 1,
                    End = 1,
                    Ready = ready,
                    Until = 1500,
                    Capacity = 12,
                    MaxStops = 99,
                    Skills = 0,
                    Pace = 1,
                    Rate = 1,
                    FixedCost = 50,
                    FreeAt = [0, 0, 300],
                };

            FutureOrder AnyErrand()
            {
                var place = 2 + rng.Next(10);
                var opens = rng.Next(900);
                var futureOrder = new FutureOrder(
                    place,
                    place,
                    opens,
                    opens + rng.Next(400),
                    rng.Next(20),
                    rng.Next(5),
                    0
                )
                {
                    Release = 200 * rng.Next(3),
                    LastDeparture = 200 * rng.Next(6),
                };
                return futureOrder with
                {
                    CostAlone = Math.Min(now.CostAlone(futureOrder, legs), later.CostAlone(futureOrder, legs)),
                };
            }
        });
}
