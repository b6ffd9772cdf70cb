using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;

namespace Dispatch.Testing;

/// <summary>Fleets whose events never stop while their slots move round a Redis Cluster.</summary>
internal static class Resharding
{
    /// <summary>Every so many orders, one is cancelled, so that the history is written too.</summary>
    private const int OrdersForEachCancelled = 3;

    /// <summary>
    /// Ends with a new worker, and throws unless that finds every accepted event. Gives their number, and that of the
    /// writes which met a slot on the move.
    /// </summary>
    public static async Task<(long Events, int Refusals)> RunAsync(int fleetCount, int moves, bool restartsRedis)
    {
        using var cluster = new RedisCluster();
        await cluster.StartAsync();
        using var worker = new LoneWorker("--redis", cluster.Address, "--threads", "1");
        await worker.StartAsync();

        string[] fleets = [.. Enumerable.Range(0, fleetCount).Select(number => $"fleet-{number}")];
        var van = new VehicleAdded(new Vehicle("van", PlaceOf(0), null)) { Id = "van" };
        await Task.WhenAll(fleets.Select(fleet => worker.ApplyAsync(fleet, van)));

        var moving = MoveAsync();
        var placed = await Task.WhenAll(fleets.Select(fleet => FeedAsync(worker, fleet, moving)));
        await moving;
        var refusals = await cluster.RefusalsAsync();

        await worker.Process.KillAsync();
        if (restartsRedis)
            await cluster.RestartAsync();
        await worker.StartAsync();
        var events = await Task.WhenAll(fleets.Zip(placed, (fleet, orders) => VerifyAsync(worker, fleet, orders)));
        return (events.Sum(), refusals);

        async Task MoveAsync()
        {
            for (var move = 0; move < moves; move++)
                await cluster.MoveAsync(fleets[move % fleets.Length]);
        }
    }

    private static Place PlaceOf(int number) => Place.OnGlobe(52 + number % 7 / 100.0, 13 + number % 11 / 100.0);

    private static bool IsCancelled(int number) => number % OrdersForEachCancelled == 0;

    /// <summary>Returns how many orders it placed.</summary>
    private static async Task<int> FeedAsync(LoneWorker worker, string fleet, Task until)
    {
        var number = 0;
        for (; !until.IsCompleted; number++)
        {
            var order = new Order($"{number}") { Delivery = new Visit(PlaceOf(number)) };
            await worker.ApplyAsync(fleet, new OrderPlaced(order) { Id = $"place-{number}" });
            if (IsCancelled(number))
                await worker.ApplyAsync(fleet, new OrderCancelled(order.Id) { Id = $"cancel-{number}" });
        }
        return number;
    }

    private static async Task<long> VerifyAsync(LoneWorker worker, string fleet, int placed)
    {
        // The stored plan proves nothing. This one is made from the stored facts.
        await worker.ApplyAsync(fleet, new PlanRequested(0) { Id = "last" });
        var plan = await worker.PlanAsync(fleet);
        var history = await worker.GetAsync<OrderClosed[]>($"/v1/fleets/{fleet}/history");

        var orders = Enumerable.Range(0, placed).ToLookup(IsCancelled, number => $"{number}");
        var planned = plan.Routes!.SelectMany(route => route.Stops).Select(stop => stop.Order!);
        if (!planned.Order().SequenceEqual(orders[false].Order()))
            throw new InvariantViolationException($"{fleet} plans {planned.Count()} of {orders[false].Count()} orders");
        if (!history.Select(closed => closed.Order).Order().SequenceEqual(orders[true].Order()))
            throw new InvariantViolationException($"{fleet} has {history.Length} of {orders[true].Count()} records");

        const int VanAndLast = 2;
        var sent = placed + history.Length + VanAndLast;
        return plan.EventsApplied == sent
            ? sent
            : throw new InvariantViolationException($"{fleet} applied {plan.EventsApplied} events of {sent}");
    }
}
