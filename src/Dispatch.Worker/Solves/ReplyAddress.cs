using Dispatch.Worker.Transport;
using MassTransit;
using MassTransitHeaders = MassTransit.MessageHeaders;

namespace Dispatch.Worker.Solves;

/// <summary>
/// Where a request's answers go, and in what form. A bare request names a <paramref name="Queue"/> in <c>reply_to</c>.
/// MassTransit's request client names one in its response address, and matches answers by request id and message type.
/// It is stored under these property names.
/// </summary>
internal sealed record ReplyAddress(string Queue, string? CorrelationId)
{
    /// <summary>AMQP's limit.</summary>
    private const int LongestQueueName = 255;

    public string? RequestId { get; init; }

    /// <summary>The request came in a <see cref="MassTransitEnvelope"/>, and so must its answers.</summary>
    public bool IsEnveloped { get; init; }

    // The URNs of the client's own types for the request, and for the two answers.
    public string? RequestType { get; init; }
    public string? CompletedType { get; init; }
    public string? FailedType { get; init; }

    /// <summary>The request in a delivery, out of its envelope if it has one, and where to answer if at all.</summary>
    public static (byte[] Request, ReplyAddress? ReplyTo) Unwrap(ConsumeContext delivery)
    {
        var body = delivery.BodyBytes();
        var properties = delivery.GetPayload<RabbitMqBasicConsumeContext>().Properties;
        var envelope = MassTransitEnvelope.Read(body, properties.ContentType);
        var request = envelope?.MessageBytes() ?? body;

        var queue = string.IsNullOrEmpty(properties.ReplyTo)
            ? QueueOf(envelope?.ResponseAddress ?? delivery.Header(MassTransitHeaders.ResponseAddress))
            : properties.ReplyTo;
        if (queue is null)
            return (request, null);

        var accepted = envelope?.AcceptedTypes() ?? [];
        var failedType = accepted.FirstOrDefault(type => NameContains(type, "Fail", "Error", "Reject"));
        var replyTo = new ReplyAddress(queue, properties.CorrelationId)
        {
            RequestId = envelope?.RequestId ?? delivery.Header(MassTransitHeaders.RequestId),
            IsEnveloped = envelope is not null,
            RequestType = RequestTypeOf(delivery, envelope),
            CompletedType = CompletedTypeAmong(accepted, failedType),
            FailedType = failedType,
        };
        return (request, replyTo);
    }

    /// <summary>Where a type's own name starts in its URN, after its namespace and any outer type.</summary>
    public static int NameStart(string urn) => urn.LastIndexOfAny([':', '+']) + 1;

    /// <summary>Every receive endpoint of MassTransit is a queue with the name that ends its address.</summary>
    private static string? QueueOf(string? address)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var uri))
            return null;

        var name = Uri.UnescapeDataString(uri.AbsolutePath.Split('/')[^1]);
        return name.Length is > 0 and <= LongestQueueName ? name : null;
    }

    private static string? RequestTypeOf(ConsumeContext delivery, MassTransitEnvelope? envelope) =>
        envelope?.MessageType?.FirstOrDefault() ?? delivery.Header(MassTransitHeaders.MessageType)?.Split(';')[0];

    private static string? CompletedTypeAmong(string[] accepted, string? failedType) =>
        accepted.FirstOrDefault(type => NameContains(type, "Complete"))
        ?? accepted.FirstOrDefault(type => type != failedType && !NameContains(type, "Progress"));

    private static bool NameContains(string urn, params string[] words)
    {
        var name = urn[NameStart(urn)..];
        return words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
    }
}
