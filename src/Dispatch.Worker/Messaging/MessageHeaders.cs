using MassTransit;

namespace Dispatch.Worker;

/// <summary>The headers that workers put on messages. An outside producer needs none of them.</summary>
internal static class MessageHeaders
{
    /// <summary>W3C trace context.</summary>
    public const string Trace = "traceparent";

    /// <summary>Unix milliseconds.</summary>
    public const string Sent = "dispatch-sent";

    /// <summary>Asks for a <see cref="Reply"/>, which carries it back with a status.</summary>
    public const string Receipt = "dispatch-receipt";
    public const string Status = "dispatch-status";

    /// <summary>Marks a message as a <see cref="Worker.Signal"/>, or as the question of this name, and so as no event.</summary>
    public const string Signal = "dispatch-signal";
    public const string Question = "dispatch-question";

    /// <summary>Stand in for the routing key and the delivery tag on the in-memory transport.</summary>
    public const string Fleet = "dispatch-fleet";
    public const string Sequence = "dispatch-sequence";

    public static string? Header(this ConsumeContext delivery, string name) =>
        delivery.ReceiveContext.TransportHeaders.TryGetHeader(name, out var value) ? value?.ToString() : null;
}

/// <summary>What workers tell each other through the event queues.</summary>
internal enum Signal
{
    /// <summary>RabbitMQ does not tell a consumer that it has become the active one. Receiving this does.</summary>
    Tick,

    /// <summary>Routed like the fleet's events. If it comes back to the worker that sent it, that worker takes up the fleet.</summary>
    Wake,

    /// <summary>Answered once all that came before it in the queue is stored.</summary>
    Drain,
}
