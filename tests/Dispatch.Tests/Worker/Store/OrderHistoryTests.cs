using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using Dispatch.Tests.Worker.Fleets;
using Dispatch.Worker.Store;

namespace Dispatch.Tests.Worker.Store;

[Collection(nameof(Servers))]
public class OrderHistoryTests(Servers servers) : StoredFleets(servers)
{
    private const double Year = 365 * 86_400;

    [Fact]
    public async Task A_records_own_time_neither_erases_others_nor_keeps_it_for_longer()
    {
        await CloseAsync("a", time: 10);
        await CloseAsync("wild", time: 100 * Year);
        Clock.Advance(HistoryLife / 2);
        await CloseAsync("b", time: 10);
        Assert.Equal(["a", "b", "wild"], await OrdersAsync());

        Clock.Advance(HistoryLife / 2);
        await CloseAsync("c", time: 20);

        Assert.Equal(["b", "c"], await OrdersAsync());
        Assert.Equal(2, KeysLike("*:closed:*").Length);
        Assert.Equal(2, await Database.SortedSetLengthAsync(Keys.HistoryAges));
    }

    [Fact]
    public async Task An_id_that_was_used_again_keeps_its_newer_record()
    {
        await CloseAsync("a", time: 10);
        await CloseAsync("b", time: 10);
        Clock.Advance(HistoryLife / 2);
        await CloseAsync("a", time: 20);
        Clock.Advance(HistoryLife / 2);

        await CloseAsync("b", time: 30);

        Assert.Equal(["a", "b"], await OrdersAsync());
        Assert.Equal(20, (await Store.ClosedOrderAsync("f", "a"))!.Time);
        Assert.Equal(30, (await Store.ClosedOrderAsync("f", "b"))!.Time);
    }

    private async Task CloseAsync(string order, double time)
    {
        var next = new Head(Guid.NewGuid(), 0, 0, Exists: true, Searching: false);
        var commit = new Commit(await Store.HeadAsync("f"), next)
        {
            Closed = [new OrderClosed("f", order, OrderOutcome.Served, time)],
        };
        Assert.True(await Store.CommitAsync("f", commit));
    }

    private async Task<IEnumerable<string>> OrdersAsync() =>
        (await Store.HistoryAsync("f", 0, Window.EndOfTime)).Select(record => record.Order);
}
