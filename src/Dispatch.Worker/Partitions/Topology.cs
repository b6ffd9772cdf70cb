using System.Text.RegularExpressions;
using Dispatch.Contracts;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Dispatch.Worker;

/// <summary>Declares and removes the broker's exchanges and event queues.</summary>
internal sealed partial class Topology(IConnection connection) : IAsyncDisposable
{
    /// <summary>
    /// An exchange that routes nothing. Its one argument holds the number of partitions, and RabbitMQ refuses to declare it again with another,
    /// which settles a race between workers and keeps the number beside the queues that it describes.
    /// </summary>
    private const string Record = "dispatch.partitions";

    public static async Task<T> UseAsync<T>(
        BrokerAddress broker,
        Func<Topology, Task<T>> work,
        CancellationToken cancel
    )
    {
        await using var topology = new Topology(await broker.ConnectAsync(cancel));
        try
        {
            return await work(topology).WaitAsync(cancel);
        }
        catch (Exception error)
            when (error is RabbitMQClientException or IOException or TimeoutException or OperationCanceledException
                && !cancel.IsCancellationRequested
            )
        {
            throw (error as OperationInterruptedException)?.ShutdownReason
                is { ReplyCode: Constants.AccessRefused or Constants.PreconditionFailed } refusal
                ? new UnreachableException($"RabbitMQ at {broker} refused a declaration: {refusal.ReplyText}", error)
                : broker.Unreachable(error);
        }
    }

    /// <summary>For clients: where no worker has run yet, declares a queue in which events wait for one.</summary>
    public static Task KeepEventsAsync(BrokerAddress broker, CancellationToken cancel) =>
        UseAsync(
            broker,
            async topology =>
            {
                if (!await topology.HasRecordAsync())
                    await topology.DeclareAsync(Partitioning.One);
                return true;
            },
            cancel
        );

    public Task<bool> HasRecordAsync() =>
        UnlessMissingAsync(async channel =>
        {
            await channel.ExchangeDeclarePassiveAsync(Record);
            return true;
        });

    /// <summary>Records the partitioning if there is none. Gives the one on record.</summary>
    public async Task<Partitioning> RecordAsync(Partitioning wanted)
    {
        await using var channel = await connection.CreateChannelAsync();
        try
        {
            await channel.ExchangeDeclareAsync(
                Record,
                "fanout",
                durable: true,
                autoDelete: false,
                new Dictionary<string, object?> { ["alternate-exchange"] = $"{Record}.{wanted.Count}" }
            );
            return wanted;
        }
        catch (OperationInterruptedException refused)
            when (RecordedCount().Match(refused.ShutdownReason?.ReplyText ?? "") is { Success: true } count)
        {
            return new Partitioning(int.Parse(count.Groups[1].Value));
        }
    }

    public async Task ForgetRecordAsync()
    {
        await using var channel = await connection.CreateChannelAsync();
        await channel.ExchangeDeleteAsync(Record);
    }

    public async Task DeclareRingAsync(Partitioning partitioning)
    {
        if (partitioning.Count == 1)
            return;
        var channel = await connection.CreateChannelAsync();
        try
        {
            await channel.ExchangeDeclareAsync(
                partitioning.Ring,
                Partitioning.HashType,
                durable: true,
                autoDelete: false
            );
        }
        catch (OperationInterruptedException refused)
            when (refused.ShutdownReason?.ReplyText.Contains(Partitioning.HashType) == true)
        {
            throw new InputException(
                "--partitions",
                "more than one needs a plug-in on the broker: rabbitmq-plugins enable rabbitmq_consistent_hash_exchange"
            );
        }
        await channel.DisposeAsync();
    }

    public async Task DeclareAsync(Partitioning partitioning)
    {
        await DeclareRingAsync(partitioning);
        await using var channel = await connection.CreateChannelAsync();
        await channel.ExchangeDeclareAsync(Buses.PlanExchange, "topic", durable: true, autoDelete: false);
        foreach (var exchange in (string[])[Buses.EventExchange, partitioning.Entry])
            await channel.ExchangeDeclareAsync(exchange, "fanout", durable: true, autoDelete: false);
        foreach (var queue in partitioning.Queues)
        {
            await channel.QueueDeclareAsync(
                queue,
                durable: true,
                exclusive: false,
                autoDelete: false,
                Partitioning.QueueArguments
            );
            await channel.QueueBindAsync(
                queue,
                partitioning.Count == 1 ? partitioning.Entry : partitioning.Ring,
                partitioning.Count == 1 ? "" : "1"
            );
        }
        if (partitioning.Count > 1)
        {
            await channel.ExchangeDeclareAsync(
                partitioning.Pins,
                "direct",
                durable: true,
                autoDelete: false,
                new Dictionary<string, object?> { ["alternate-exchange"] = partitioning.Ring }
            );
            await channel.ExchangeBindAsync(partitioning.Pins, partitioning.Entry, "");
        }
        // Last, so that no event meets a ring that is still growing.
        await channel.ExchangeBindAsync(partitioning.Entry, Buses.EventExchange, "");
    }

    /// <summary>New events no longer reach its queues.</summary>
    public async Task DetachAsync(Partitioning partitioning)
    {
        await using var channel = await connection.CreateChannelAsync();
        await channel.ExchangeUnbindAsync(partitioning.Entry, Buses.EventExchange, "");
    }

    /// <summary>Its messages and consumers, or null if there is no such queue.</summary>
    public Task<QueueDeclareOk?> FindAsync(string queue) =>
        UnlessMissingAsync<QueueDeclareOk?>(async channel => await channel.QueueDeclarePassiveAsync(queue));

    public async Task DeleteAsync(Partitioning partitioning)
    {
        await using var channel = await connection.CreateChannelAsync();
        foreach (var exchange in (string[])[partitioning.Entry, partitioning.Pins, partitioning.Ring])
            await channel.ExchangeDeleteAsync(exchange);
        foreach (var queue in partitioning.Queues)
        {
            await channel.QueueDeleteAsync(queue);
            await channel.ExchangeDeleteAsync(queue);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await connection.AbortAsync(TimeSpan.FromSeconds(2)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await connection.DisposeAsync();
    }

    // A refusal closes its channel, so each question gets one of its own.
    private async Task<T?> UnlessMissingAsync<T>(Func<IChannel, Task<T>> ask)
    {
        await using var channel = await connection.CreateChannelAsync();
        try
        {
            return await ask(channel);
        }
        catch (OperationInterruptedException refused) when (refused.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return default;
        }
    }

    [GeneratedRegex(@"current is .*dispatch\.partitions\.(\d+)")]
    private static partial Regex RecordedCount();
}
