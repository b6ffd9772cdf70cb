using Dispatch.Scheduling.Shops;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Scheduling.Shops;

/// <summary>The disjunctive graph and its backtracking, against the plain checker.</summary>
public class ShopSearchTests
{
    [Fact]
    public void A_shop_graph_has_the_true_times_after_any_move_that_it_allows() => Seeded.ForAll(100, rng =>
        {
            var drawn = RandomShops.Shop(rng, 2 + rng.Next(24), rng.Chance(0.5));
            var shop = drawn with
            {
                Operations =
                [
                    .. drawn.Operations.Select(operation => operation with { Duration = operation.Duration + 1 }),
                ],
            };
            var model = ShopModel.Of(shop);
            DisjunctiveGraph graph = new(model);
            DisjunctiveGraph fresh = new(model);
            graph.Load(model.FirstSolution().Items);
            for (var step = 0; step < 12; step++)
            {
                int item = rng.Next(model.Count);
                int side = rng.Next(2);
                int resource = side == 0 ? model.MachineOf[item] : model.JobOf[item];
                int past = rng.Pick(model.OperationsOf[resource]);
                if (past == item || model.IsChain[resource])
                    continue;
                var wasBefore = graph.Order.IndexOf(item) < graph.Order.IndexOf(past);
                var hasMoved = graph.TryMove(item, past, side);
                var isBefore = graph.Order.IndexOf(item) < graph.Order.IndexOf(past);

                Assert.Equal(hasMoved, wasBefore != isBefore);
                Assert.Equal(graph.Makespan, RandomShops.InTurn(shop, [.. graph.Order])!.Cost);

                fresh.Load(graph.Order);

                Assert.Equal(
                    fresh.Nodes.Select(node => (node.End, node.Tail)),
                    graph.Nodes.Select(node => (node.End, node.Tail))
                );
            }
        });

    [Fact]
    public void Backtracking_finds_the_optimum_and_proves_that_nothing_is_shorter() => Seeded.ForAll(40, rng =>
        {
            var shop = RandomShops.Shop(rng, 6, rng.Chance(0.3));
            var model = ShopModel.Of(shop);
            var optimum = (long)RandomShops.Optimum(shop);
            var search = new DisjunctiveBacktracking(model);

            Assert.Equal(DisjunctiveBacktracking.Outcome.Exhausted, Run(optimum - 1));
            Assert.Equal(DisjunctiveBacktracking.Outcome.Found, Run(optimum));
            Assert.Equal(optimum, model.CostOf(search.Solution));

            DisjunctiveBacktracking.Outcome Run(long limit)
            {
                var first = search.Start(limit, RandomShops.Order(rng, model.Count), rng);
                return first == DisjunctiveBacktracking.Outcome.Searching ? search.Search(int.MaxValue) : first;
            }
        });
}
