namespace Dispatch.Worker;

/// <summary>The names for a number of partitions. No two numbers share one, so old queues can be drained while new ones fill.</summary>
internal sealed record Partitioning(int Count)
{
    public const string HashType = "x-consistent-hash";

    public static Partitioning One { get; } = new(1);

    /// <summary>RabbitMQ refuses to declare an existing queue with other arguments, so these must never change.</summary>
    public static Dictionary<string, object?> QueueArguments => new()
    {
        ["x-queue-type"] = "quorum",
        ["x-single-active-consumer"] = true,
        // From RabbitMQ 4.0 a message is dropped after 20 deliveries unless the queue says otherwise, and each restart is one.
        ["x-delivery-limit"] = int.MaxValue,
    };

    /// <summary>The exchange behind <c>dispatch.events</c> that picks a fleet's queue.</summary>
    public string Entry => Count == 1 ? "dispatch.events.0" : $"dispatch.events.of-{Count}";

    public string EntryType => Count == 1 ? "fanout" : HashType;

    /// <summary>Sorted, because a restarted broker rebuilds its hash ring in that order. Bound in any other, fleets would then change queues.</summary>
    public string[] Queues => Count == 1 ? [Entry] : [.. Enumerable.Range(0, Count).Select(number => $"dispatch.events.{number}-of-{Count}").Order(StringComparer.Ordinal)];
}
