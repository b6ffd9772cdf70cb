using Dispatch.Scheduling;

namespace Dispatch.Tests;

/// <summary>Each fast evaluation against the plain checker.</summary>
public class DeltaTests
{
    [Fact]
    public void The_swap_table_holds_every_true_delta_after_any_number_of_swaps() => Seeded.ForAll(60, rng =>
        {
            var qap = RandomShops.Qap(rng, 2 + rng.Next(18));
            var search = SwapSearch.For(QapModel.Of(qap));
            search.Load(RandomShops.Order(rng, qap.Locations.Length), () => false);
            search.Wander(rng.Next(40), rng);
            Assert.Equal((Cost(search.Current), Cost(search.Best)), (search.Cost, search.BestCost));
            for (var one = 0; one < qap.Objects.Length; one++)
            {
                for (var other = one + 1; other < qap.Locations.Length; other++)
                    Assert.Equal(Cost(Swapped(search.Current, one, other)) - search.Cost, search.Delta(one, other));
            }

            long Cost(int[] places) => (long)AssignmentCheck.Run(qap, places[..qap.Objects.Length]).Cost;
        });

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

    [Fact]
    public void Vector_insertion_finds_the_best_place_for_both_objectives() => Seeded.ForAll(100, rng =>
        {
            var shop = RandomShops.FlowShop(rng, 1 + rng.Next(24)) with { CountsFlowTime = rng.Chance(0.5) };
            var search = InsertionSearch.For(FlowModel.Of(shop));
            var order = RandomShops.Order(rng, shop.Jobs.Length);
            var least = Enumerable.Range(0, order.Length).Min(to => Cost(Moved(order, order.Length - 1, to)));
            Assert.Equal(least, search.PlaceLast(order, rng.Chance(0.5)));
            Assert.Equal(least, Cost(order));
            var reached = search.Descend(order, least, rng, () => false);
            Assert.Equal(Cost(order), reached);
            Assert.True(reached <= least);

            long Cost(int[] sequence) => (long)SequenceCheck.Run(shop, sequence).Cost;
        });

    [Fact]
    public void Exchanges_slides_and_drags_keep_precedences_and_count_their_cost() => Seeded.ForAll(100, rng =>
        {
            var ordering = RandomShops.Ordering(rng, 1 + rng.Next(30));
            var model = OrderingModel.Of(ordering);
            var search = new ExchangeSearch(model);
            var start = model.Mend(RandomShops.Order(rng, model.Count));
            search.Load(start.Items);
            for (var step = 0; step < 24; step++)
            {
                var node = rng.Next(model.Count);
                var before = search.Change;
                if (step % 4 == 0)
                    search.Drag(node, 1 + rng.Next(5), rng.Next(model.Count + 1));
                else if (step % 4 == 1)
                    search.TrySlide(node, 4, rng);
                else if (step % 4 == 2)
                    search.TryNearExchange(ref node, 5, rng);
                else
                    search.Settle(() => false);
                var verdict = SequenceCheck.Run(ordering, model.JobsOf([.. search.Items]));
                Assert.Empty(verdict.Violations);
                Assert.Equal(start.Cost + search.Change, (double)verdict.Cost);
                Assert.True(step % 4 != 3 || search.Change <= before);
            }
        });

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
            ShopGraph graph = new(model);
            ShopGraph fresh = new(model);
            graph.Load(model.First().Items);
            for (var step = 0; step < 12; step++)
            {
                int item = rng.Next(model.Count);
                int side = rng.Next(2);
                int resource = side == 0 ? model.MachineOf[item] : model.JobOf[item];
                int past = rng.Pick(model.Users[resource]);
                if (past == item || model.IsChain[resource])
                    continue;
                var wasBefore = graph.Order.IndexOf(item) < graph.Order.IndexOf(past);
                Assert.Equal(
                    graph.TryMove(item, past, side),
                    wasBefore != graph.Order.IndexOf(item) < graph.Order.IndexOf(past)
                );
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
            var search = new PairSearch(model);
            Assert.Equal(PairSearch.Outcome.Exhausted, Run(optimum - 1));
            Assert.Equal(PairSearch.Outcome.Found, Run(optimum));
            Assert.Equal(optimum, model.CostOf(search.Solution));

            PairSearch.Outcome Run(long limit) =>
                search.Start(limit, RandomShops.Order(rng, model.Count), rng) is var first
                && first == PairSearch.Outcome.Searching
                    ? search.Search(int.MaxValue)
                    : first;
        });

    private static IEnumerable<(int From, int To)> Pairs(int count) =>
        Enumerable.Range(0, count * count).Select(cell => (cell / count, cell % count));

    private static int[] Swapped(int[] items, int one, int other) =>
        [
            .. items.Select(
                (item, at) =>
                    at == one ? items[other]
                    : at == other ? items[one]
                    : item
            ),
        ];

    private static int[] Moved(int[] items, int from, int to)
    {
        List<int> moved = [.. items];
        moved.RemoveAt(from);
        moved.Insert(to, items[from]);
        return [.. moved];
    }
}
