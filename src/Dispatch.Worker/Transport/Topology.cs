using System.Text.RegularExpressions;
using Dispatch.Contracts.Reading;
using Dispatch.Worker.Failures;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Dispatch.Worker.Transport;

/// <summary>Declares and removes the broker's exchanges and event queues, on a connection of its own.</summary>
internal sealed partial class Topology(IConnection connection) : IAsyncDisposable
{
    /// <summary>
    /// An exchange that routes nothing. Its one argument records the number of partitions, and RabbitMQ refuses to
    /// declare it again with another. That settles a race between workers, and keeps the number beside the queues
    /// that it describes.
    /// </summary>
    private const string RecordExchange = "dispatch.partitions";

    /// <summary>The consistent-hash exchange reads a binding's key as that queue's weight.</summary>
    private const string RingWeight = "1";

    /// <summary>Connects, does the work and disconnects. The broker's faults come out as unreachable.</summary>
    public static async Task UseAsync(
        BrokerAddress broker,
        Func<Topology, Task> work,
        TimeProvider clock,
        CancellationToken cancel
    )
    {
        await using var topology = new Topology(await broker.ConnectAsync(clock, cancel));
        try
        {
            await work(topology).WaitAsync(cancel);
        }
        catch (Exception error) when (IsBrokerFault(error) && !cancel.IsCancellationRequested)
        {
            var reason = (error as OperationInterruptedException)?.ShutdownReason;
            if (reason?.ReplyCode is not (Constants.AccessRefused or Constants.PreconditionFailed))
                throw broker.Unreachable(error);

            throw new UnreachableException($"RabbitMQ at {broker} refused a declaration: {reason.ReplyText}", error);
        }
    }

    /// <summary>A plain connection says at once, and exactly, why it failed. A bus would go on trying.</summary>
    public static Task RequireReachableAsync(BrokerAddress broker, TimeProvider clock, CancellationToken cancel) =>
        UseAsync(broker, _ => Task.CompletedTask, clock, cancel);

    /// <summary>For clients: where no worker has run yet, declares a queue in which events wait for one.</summary>
    public async Task EnsureEventQueueAsync()
    {
        if (!await HasRecordAsync())
            await DeclareAsync(Partitioning.One);
    }

    /// <summary>Whether some worker has recorded its number of partitions.</summary>
    public Task<bool> HasRecordAsync() =>
        UnlessMissingAsync(async channel =>
        {
            await channel.ExchangeDeclarePassiveAsync(RecordExchange);
            return true;
        });

    /// <summary>Records the partitioning if there is none. Returns the one on record.</summary>
    public async Task<Partitioning> RecordAsync(Partitioning wanted)
    {
        await using var channel = await connection.CreateChannelAsync();
        try
        {
            var alternate = $"{RecordExchange}.{wanted.Count}";
            await DeclareExchangeAsync(channel, RecordExchange, ExchangeType.Fanout, alternate);
            return wanted;
        }
        catch (OperationInterruptedException refused)
        {
            // The refusal quotes the argument that the exchange has.
            var recorded = RecordedCount().Match(refused.ShutdownReason?.ReplyText ?? "");
            if (!recorded.Success)
                throw;
            return new Partitioning(int.Parse(recorded.Groups[1].Value));
        }
    }

    public async Task DeleteRecordAsync()
    {
        await using var channel = await connection.CreateChannelAsync();
        await channel.ExchangeDeleteAsync(RecordExchange);
    }

    /// <summary>Throws <see cref="InputException"/> if the broker lacks the plug-in for it.</summary>
    public async Task DeclareRingAsync(Partitioning partitioning)
    {
        if (partitioning.Count == 1)
            return;

        var channel = await connection.CreateChannelAsync();
        try
        {
            await DeclareExchangeAsync(channel, partitioning.Ring, Partitioning.RingExchangeType);
        }
        catch (OperationInterruptedException refused)
            when (refused.ShutdownReason?.ReplyText.Contains(Partitioning.RingExchangeType) == true)
        {
            throw new InputException(
                "--partitions",
                "more than one needs a plug-in on the broker: rabbitmq-plugins enable rabbitmq_consistent_hash_exchange"
            );
        }
        await channel.DisposeAsync();
    }

    /// <summary>Declares all that a partitioning needs, and leads new events into it.</summary>
    public async Task DeclareAsync(Partitioning partitioning)
    {
        await DeclareRingAsync(partitioning);

        await using var channel = await connection.CreateChannelAsync();
        await DeclareExchangeAsync(channel, Buses.PlanExchange, ExchangeType.Topic);
        await DeclareExchangeAsync(channel, Buses.EventExchange, ExchangeType.Fanout);
        await DeclareExchangeAsync(channel, partitioning.Entry, ExchangeType.Fanout);

        if (partitioning.Count == 1)
        {
            await DeclareQueueAsync(channel, partitioning.Queues[0], boundTo: partitioning.Entry, routingKey: "");
        }
        else
        {
            foreach (var queue in partitioning.Queues)
                await DeclareQueueAsync(channel, queue, boundTo: partitioning.Ring, routingKey: RingWeight);
            await DeclareExchangeAsync(channel, partitioning.Pins, ExchangeType.Direct, alternate: partitioning.Ring);
            await channel.ExchangeBindAsync(destination: partitioning.Pins, source: partitioning.Entry, "");
        }

        // Last, so that no event meets a ring that is still growing.
        await channel.ExchangeBindAsync(destination: partitioning.Entry, source: Buses.EventExchange, "");
    }

    /// <summary>New events no longer reach its queues.</summary>
    public async Task DetachAsync(Partitioning partitioning)
    {
        await using var channel = await connection.CreateChannelAsync();
        await channel.ExchangeUnbindAsync(destination: partitioning.Entry, source: Buses.EventExchange, "");
    }

    /// <summary>Its numbers of messages and consumers, or null if there is no such queue.</summary>
    public Task<QueueDeclareOk?> FindAsync(string queue) =>
        UnlessMissingAsync<QueueDeclareOk?>(async channel => await channel.QueueDeclarePassiveAsync(queue));

    public async Task DeleteAsync(Partitioning partitioning)
    {
        await using var channel = await connection.CreateChannelAsync();
        await channel.ExchangeDeleteAsync(partitioning.Entry);
        await channel.ExchangeDeleteAsync(partitioning.Pins);
        await channel.ExchangeDeleteAsync(partitioning.Ring);

        foreach (var queue in partitioning.Queues)
        {
            await channel.QueueDeleteAsync(queue);
            // MassTransit binds an exchange of the same name to each queue that it consumes.
            await channel.ExchangeDeleteAsync(queue);
        }
    }

    public async ValueTask DisposeAsync() => await BrokerAddress.DisconnectAsync(connection);

    private static bool IsBrokerFault(Exception error) =>
        error is RabbitMQClientException or IOException or TimeoutException or OperationCanceledException;

    /// <summary>Messages that match none of its bindings go on to the <paramref name="alternate"/> exchange.</summary>
    private static Task DeclareExchangeAsync(IChannel channel, string name, string type, string? alternate = null)
    {
        Dictionary<string, object?>? arguments = alternate is null
            ? null
            : new() { ["alternate-exchange"] = alternate };
        return channel.ExchangeDeclareAsync(name, type, durable: true, autoDelete: false, arguments);
    }

    private static async Task DeclareQueueAsync(IChannel channel, string name, string boundTo, string routingKey)
    {
        var arguments = Partitioning.QueueArguments;
        await channel.QueueDeclareAsync(name, durable: true, exclusive: false, autoDelete: false, arguments);
        await channel.QueueBindAsync(name, boundTo, routingKey);
    }

    private async Task<T?> UnlessMissingAsync<T>(Func<IChannel, Task<T>> lookUp)
    {
        // A refusal closes its channel, so each look-up gets one of its own.
        await using var channel = await connection.CreateChannelAsync();
        try
        {
            return await lookUp(channel);
        }
        catch (OperationInterruptedException refused) when (refused.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return default;
        }
    }

    [GeneratedRegex(@"current is .*dispatch\.partitions\.(\d+)")]
    private static partial Regex RecordedCount();
}
