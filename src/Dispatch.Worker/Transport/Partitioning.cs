namespace Dispatch.Worker.Transport;

/// <summary>
/// The names of the exchanges and queues for a number of partitions. No two numbers share a name, so old queues can be
/// drained while new ones fill.
/// </summary>
/// <remarks>
/// An event goes from <c>dispatch.events</c> to <see cref="Entry"/>. With one partition that leads straight to the
/// queue. With more it leads to <see cref="Pins"/>, and for a fleet that is not pinned yet on to <see cref="Ring"/>.
/// </remarks>
internal sealed record Partitioning(int Count)
{
    public const string RingExchangeType = "x-consistent-hash";

    public static Partitioning One { get; } = new(1);

    /// <summary>RabbitMQ refuses to declare a queue again with other arguments, so these must never change.</summary>
    public static Dictionary<string, object?> QueueArguments =>
        new()
        {
            ["x-queue-type"] = "quorum",
            ["x-single-active-consumer"] = true,
            // From RabbitMQ 4.0 a message is dropped after 20 deliveries unless the queue says otherwise, and each
            // restart is one.
            ["x-delivery-limit"] = int.MaxValue,
        };

    /// <summary>The fanout exchange behind <c>dispatch.events</c> that leads to these queues.</summary>
    public string Entry => Count == 1 ? "dispatch.events.0" : $"dispatch.events.of-{Count}";

    /// <summary>
    /// A direct exchange that binds each known fleet to its queue. The ring alone would not do: a restarted broker may
    /// rebuild it in another order, and a fleet's new events would then overtake those that wait in its old queue.
    /// </summary>
    public string Pins => $"{Entry}.pins";

    /// <summary>The consistent-hash exchange, which chooses a queue for a new fleet.</summary>
    public string Ring => $"{Entry}.ring";

    /// <summary>Sorted, which is the order in which a restarted broker usually rebuilds the ring.</summary>
    public string[] Queues
    {
        get
        {
            if (Count == 1)
                return [Entry];

            var names = Enumerable.Range(0, Count).Select(number => $"dispatch.events.{number}-of-{Count}");
            return [.. names.Order(StringComparer.Ordinal)];
        }
    }

    /// <summary>Null if there is only one queue, or this one belongs to another number of partitions.</summary>
    public Partition? PartitionOf(string queue) =>
        Count > 1 && Queues.Contains(queue) ? new Partition(this, queue) : null;
}

/// <summary>One of several event queues.</summary>
internal sealed record Partition(Partitioning Partitioning, string Queue);
