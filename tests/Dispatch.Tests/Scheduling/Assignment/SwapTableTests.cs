using Dispatch.Scheduling.Assignment;
using Dispatch.Scheduling.Checking;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Scheduling.PlainMoves;

namespace Dispatch.Tests.Scheduling.Assignment;

/// <summary>The cost changes of swaps, against the plain checker.</summary>
public class SwapTableTests
{
    [Fact]
    public void The_swap_table_holds_every_true_delta_after_any_number_of_swaps() => Seeded.ForAll(60, rng =>
        {
            var qap = RandomShops.Qap(rng, 2 + rng.Next(18));
            var search = SwapSearch.For(QapModel.Of(qap));
            search.Load(RandomShops.Order(rng, qap.Locations.Length), () => false);
            search.RunTabuSearch(rng.Next(40), rng);

            Assert.Equal((Cost(search.Current), Cost(search.Best)), (search.Cost, search.BestCost));

            for (var one = 0; one < qap.Objects.Length; one++)
            {
                for (var other = one + 1; other < qap.Locations.Length; other++)
                    Assert.Equal(Cost(Swapped(search.Current, one, other)) - search.Cost, search.Delta(one, other));
            }

            long Cost(int[] places) => (long)AssignmentCheck.Run(qap, places[..qap.Objects.Length]).Cost;
        });
}
