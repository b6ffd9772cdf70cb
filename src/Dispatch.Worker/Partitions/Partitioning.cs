namespace Dispatch.Worker;

/// <summary>The names for a number of partitions. No two numbers share one, so old queues can be drained while new ones fill.</summary>
internal sealed record Partitioning(int Count)
{
    public const string HashType = "x-consistent-hash";

    public static Partitioning One { get; } = new(1);

    /// <summary>RabbitMQ refuses to declare an existing queue with other arguments, so these must never change.</summary>
    public static Dictionary<string, object?> QueueArguments =>
        new()
        {
            ["x-queue-type"] = "quorum",
            ["x-single-active-consumer"] = true,
            // From RabbitMQ 4.0 a message is dropped after 20 deliveries unless the queue says otherwise, and each restart is one.
            ["x-delivery-limit"] = int.MaxValue,
        };

    /// <summary>The fanout exchange behind <c>dispatch.events</c> that leads to these queues.</summary>
    public string Entry => Count == 1 ? "dispatch.events.0" : $"dispatch.events.of-{Count}";

    /// <summary>
    /// A direct exchange that binds each known fleet to its queue, and passes new fleets on to <see cref="Ring"/>. The ring alone would not do:
    /// a restarted broker may rebuild it in another order, and a fleet's new events would then overtake those that wait in its old queue.
    /// </summary>
    public string Pins => $"{Entry}.pins";

    /// <summary>The consistent-hash exchange.</summary>
    public string Ring => $"{Entry}.ring";

    /// <summary>Sorted, which is the order in which a restarted broker usually rebuilds the ring.</summary>
    public string[] Queues =>
        Count == 1
            ? [Entry]
            :
            [
                .. Enumerable
                    .Range(0, Count)
                    .Select(number => $"dispatch.events.{number}-of-{Count}")
                    .Order(StringComparer.Ordinal),
            ];
}

/// <summary>One of several queues.</summary>
internal sealed record Partition(Partitioning Of, string Queue);
