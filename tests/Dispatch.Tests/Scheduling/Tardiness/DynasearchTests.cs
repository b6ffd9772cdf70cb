using Dispatch.Scheduling.Checking;
using Dispatch.Scheduling.Tardiness;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Scheduling.PlainMoves;

namespace Dispatch.Tests.Scheduling.Tardiness;

/// <summary>Dynasearch, against the plain checker.</summary>
public class DynasearchTests
{
    [Fact]
    public void Dynasearch_gains_what_it_says_and_leaves_no_move_that_gains() => Seeded.ForAll(100, rng =>
        {
            var machine = RandomShops.OneMachine(rng, 1 + rng.Next(14));
            var inserts = rng.Chance(0.5);
            var order = RandomShops.Order(rng, machine.Jobs.Length);
            var before = Cost(order);
            var gain = new Dynasearch(TardinessModel.Of(machine), inserts).Descend(order, 0, () => false);

            Assert.Equal(before - gain, Cost(order));
            Assert.All(Pairs(order.Length), pair =>
                Assert.True(
                    Cost(Swapped(order, pair.From, pair.To)) >= before - gain
                        && (!inserts || Cost(Moved(order, pair.From, pair.To)) >= before - gain)
                )
            );

            long Cost(int[] sequence) => (long)SequenceCheck.Run(machine, sequence).Cost;
        });
}
