using System.Text;
using Dispatch.Colony;
using Dispatch.Worker.Transport;
using RabbitMQ.Client;

namespace Dispatch.Testing;

/// <summary>
/// Publishes to many fleets as a careful producer does: persistent, confirmed, and again until it is confirmed, with
/// stray repeats besides. Each order is placed, changed and later cancelled, so an event that is lost, doubled or out
/// of order is rejected or leaves the wrong plan.
/// </summary>
internal sealed class Producer : IAsyncDisposable
{
    private const int SetUpEvents = 2;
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
        Enumerable.Range(0, (int)Math.Max(0, events - SetUpEvents - step + 2) / 3);

    private static byte[] Event(string fleet, long number)
    {
        var json = $"{{'fleet':'{fleet}','id':'e{number}',{FieldsOf(number)}}}";
        return Encoding.UTF8.GetBytes(json.Replace('\'', '"'));
    }

    private static string FieldsOf(long number)
    {
        if (number == 0)
            return "'type':'fleet.configured','clock':'events','travel':{'kind':'plane'}";
        if (number == 1)
            return "'type':'vehicle.added','vehicle':{'id':'v','start':{'x':0,'y':0},'capacity':[50]}";

        var (order, step) = Math.DivRem(number - SetUpEvents, 3);
        var place = $"{{'x':{order * 37 % 101},'y':{order * 53 % 89}}}";
        return step switch
        {
            0 => $"'type':'order.placed',{Spec(load: 99)}",
            1 => $"'type':'order.changed',{Spec(load: 1)}",
            _ when order < OpenOrders => "'type':'plan.requested','seconds':0",
            _ => $"'type':'order.cancelled','order':'o{order - OpenOrders}'",
        };

        string Spec(int load) => $"'order':{{'id':'o{order}','load':[{load}],'delivery':{{'place':{place}}}}}";
    }

    private static Task PublishAsync(IChannel channel, string fleet, long number)
    {
        var properties = new BasicProperties { Persistent = true };
        return channel
            .BasicPublishAsync(Buses.EventExchange, fleet, mandatory: true, properties, Event(fleet, number))
            .AsTask();
    }

    /// <summary>Publishes each fleet's next event, and now and then an earlier one again.</summary>
    private Task PublishRoundAsync(IChannel channel, string[] fleets, Rng rng)
    {
        List<Task> confirmations = [];
        foreach (var fleet in fleets)
        {
            confirmations.Add(PublishAsync(channel, fleet, sent));
            if (sent > 0 && rng.Chance(0.2))
                confirmations.Add(PublishAsync(channel, fleet, rng.Next((int)sent)));
        }
        return Task.WhenAll(confirmations);
    }

    private async Task RunAsync(ServerPair servers, string[] fleets, TimeSpan betweenRounds, Rng rng)
    {
        // While the broker is up a round is always finished, so that every fleet has had the same events.
        for (var isRoundComplete = true; !(stop.IsCancellationRequested && isRoundComplete); )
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
                while (!(stop.IsCancellationRequested && isRoundComplete))
                {
                    isRoundComplete = false;
                    await PublishRoundAsync(channel, fleets, rng);
                    Interlocked.Increment(ref sent);
                    isRoundComplete = true;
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
