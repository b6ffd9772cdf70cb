using Dispatch.Scheduling.Checking;
using Dispatch.Scheduling.Orderings;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Scheduling.Orderings;

/// <summary>The moves of sequential ordering, against the plain checker.</summary>
public class ExchangeSearchTests
{
    [Fact]
    public void Exchanges_slides_and_drags_keep_precedences_and_count_their_cost() => Seeded.ForAll(100, rng =>
        {
            var ordering = RandomShops.Ordering(rng, 1 + rng.Next(30));
            var model = OrderingModel.Of(ordering);
            var search = new ExchangeSearch(model);
            var start = model.Repair(RandomShops.Order(rng, model.Count));
            search.Load(start.Items);
            for (var step = 0; step < 24; step++)
            {
                var node = rng.Next(model.Count);
                var before = search.CostChange;
                if (step % 4 == 0)
                    search.Drag(node, 1 + rng.Next(5), rng.Next(model.Count + 1));
                else if (step % 4 == 1)
                    search.TrySlide(node, 4, rng);
                else if (step % 4 == 2)
                    search.TryNearExchange(ref node, 5, rng);
                else
                    search.DescendFromActiveNodes(() => false);
                var verdict = SequenceCheck.Run(ordering, model.JobsOf([.. search.Items]));

                Assert.Empty(verdict.Violations);
                Assert.Equal(start.Cost + search.CostChange, (double)verdict.Cost);
                Assert.True(step % 4 != 3 || search.CostChange <= before);
            }
        });
}
