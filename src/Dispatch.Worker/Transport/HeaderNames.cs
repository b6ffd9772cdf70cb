using MassTransit;

namespace Dispatch.Worker.Transport;

/// <summary>The headers that workers put on messages. An outside producer needs none of them.</summary>
internal static class HeaderNames
{
    /// <summary>W3C trace context.</summary>
    public const string Trace = "traceparent";

    /// <summary>When the message was sent, in Unix milliseconds.</summary>
    public const string Sent = "dispatch-sent";

    /// <summary>Asks for a reply, which carries the same receipt back.</summary>
    public const string Receipt = "dispatch-receipt";

    /// <summary>On a reply: whether it is an answer or a refusal.</summary>
    public const string Status = "dispatch-status";

    /// <summary>Marks a message as the signal of this name, and so as no event.</summary>
    public const string Signal = "dispatch-signal";

    /// <summary>Marks a message as the question of this name, and so as no event.</summary>
    public const string Question = "dispatch-question";

    /// <summary>Stands in for the routing key on the in-memory transport.</summary>
    public const string Fleet = "dispatch-fleet";

    /// <summary>Stands in for the delivery tag on the in-memory transport.</summary>
    public const string Sequence = "dispatch-sequence";

    public static string? Header(this ConsumeContext delivery, string name) =>
        delivery.ReceiveContext.TransportHeaders.TryGetHeader(name, out var value) ? value?.ToString() : null;

    public static byte[] BodyBytes(this ConsumeContext delivery) => delivery.ReceiveContext.Body.GetBytes();
}
