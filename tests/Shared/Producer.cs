using System.Text;
using Dispatch.Colony;
using Dispatch.Worker;
using RabbitMQ.Client;

namespace Dispatch.Testing;

/// <summary>
/// Publishes to many fleets as a careful producer does: persistent, confirmed, and again until it is confirmed, with stray repeats besides.
/// Each order is placed, changed and later cancelled, so an event that is lost, doubled or out of order is rejected or leaves the wrong plan.
/// </summary>
internal sealed class Producer : IAsyncDisposable
{
    private const int Opening = 2;
    private const int OpenOrders = 6;
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;
    private long sent;

    public Producer(ServerPair servers, string[] fleets, TimeSpan betweenRounds, Rng rng) =>
        running = Task.Run(() => RunAsync(servers, fleets, betweenRounds, rng));

    /// <summary>The confirmed events of each fleet.</summary>
    public long Sent => Interlocked.Read(ref sent);

    public static IEnumerable<string> Cancelled(long events) =>
        Orders(events, step: 2).Where(number => number >= OpenOrders).Select(number => $"o{number - OpenOrders}");

    /// <summary>An order is too heavy to be planned until it has been changed.</summary>
    public static IEnumerable<string> Planned(long events) =>
        Orders(events, step: 1).Select(number => $"o{number}").Except(Cancelled(events));

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
    }

    private static IEnumerable<int> Orders(long events, int step) =>
        Enumerable.Range(0, (int)Math.Max(0, events - Opening - step + 2) / 3);

    private static byte[] Event(string fleet, long number)
    {
        var (order, step) = Math.DivRem(number - Opening, 3);
        var spec =
            $"'order':{{'id':'o{order}','load':[{(step == 0 ? 99 : 1)}],'delivery':{{'place':{{'x':{order * 37 % 101},'y':{order * 53 % 89}}}}}}}";
        var fields =
            number == 0 ? "'type':'fleet.configured','clock':'events','travel':{'kind':'plane'}"
            : number == 1 ? "'type':'vehicle.added','vehicle':{'id':'v','start':{'x':0,'y':0},'capacity':[50]}"
            : step < 2 ? $"'type':'order.{(step == 0 ? "placed" : "changed")}',{spec}"
            : order < OpenOrders ? "'type':'plan.requested','seconds':0"
            : $"'type':'order.cancelled','order':'o{order - OpenOrders}'";
        return Encoding.UTF8.GetBytes($"{{'fleet':'{fleet}','id':'e{number}',{fields}}}".Replace('\'', '"'));
    }

    private async Task RunAsync(ServerPair servers, string[] fleets, TimeSpan betweenRounds, Rng rng)
    {
        // While the broker is up a round is always finished, so that every fleet has had the same events.
        for (var isWhole = true; !(stop.IsCancellationRequested && isWhole); )
        {
            try
            {
                using var connection = await servers.ConnectAsync();
                var channel = await connection.CreateChannelAsync(
                    new CreateChannelOptions(
                        publisherConfirmationsEnabled: true,
                        publisherConfirmationTrackingEnabled: true
                    )
                );
                while (!(stop.IsCancellationRequested && isWhole))
                {
                    isWhole = false;
                    var round = fleets
                        .SelectMany(fleet =>
                            (sent > 0 && rng.Chance(0.2) ? [sent, rng.Next((int)sent)] : (long[])[sent]).Select(
                                number => (fleet, number)
                            )
                        )
                        .ToList();
                    await Task.WhenAll(
                        round.Select(item =>
                            channel
                                .BasicPublishAsync(
                                    Buses.EventExchange,
                                    item.fleet,
                                    mandatory: true,
                                    new BasicProperties { Persistent = true },
                                    Event(item.fleet, item.number)
                                )
                                .AsTask()
                        )
                    );
                    Interlocked.Increment(ref sent);
                    isWhole = true;
                    await Task.Delay(betweenRounds);
                }
            }
            catch (Exception)
            {
                if (stop.IsCancellationRequested)
                    return;
                await Task.Delay(200);
            }
        }
    }
}
