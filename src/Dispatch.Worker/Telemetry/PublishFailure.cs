namespace Dispatch.Worker.Telemetry;

/// <summary>Why the broker did not take a message. The names are a metric's labels.</summary>
internal enum PublishFailure
{
    /// <summary>One of the queues that it was routed to is full or down. The others have it.</summary>
    Refused,

    /// <summary>It is over the broker's <c>max_message_size</c>.</summary>
    TooLarge,
}
