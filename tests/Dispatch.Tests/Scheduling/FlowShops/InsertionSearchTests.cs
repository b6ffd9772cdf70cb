using Dispatch.Scheduling.Checking;
using Dispatch.Scheduling.FlowShops;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Scheduling.PlainMoves;

namespace Dispatch.Tests.Scheduling.FlowShops;

/// <summary>Insertion into a flow shop, against the plain checker.</summary>
public class InsertionSearchTests
{
    [Fact]
    public void Vector_insertion_finds_the_best_place_for_both_objectives() => Seeded.ForAll(100, rng =>
        {
            var shop = RandomShops.FlowShop(rng, 1 + rng.Next(24)) with { CountsFlowTime = rng.Chance(0.5) };
            var search = InsertionSearch.For(FlowShopModel.Of(shop));
            var order = RandomShops.Order(rng, shop.Jobs.Length);
            var least = Enumerable.Range(0, order.Length).Min(to => Cost(Moved(order, order.Length - 1, to)));

            Assert.Equal(least, search.PlaceLast(order, rng.Chance(0.5)));
            Assert.Equal(least, Cost(order));

            var reached = search.Descend(order, least, rng, () => false);

            Assert.Equal(Cost(order), reached);
            Assert.True(reached <= least);

            long Cost(int[] sequence) => (long)SequenceCheck.Run(shop, sequence).Cost;
        });
}
