using System.Net.Mime;
using System.Text.Json;
using Dispatch.Contracts;
using MassTransit;

namespace Dispatch.Worker;

/// <summary>
/// Where a request's answers go, and how they are dressed. A bare request names a <paramref name="Queue"/> in <c>reply_to</c>.
/// MassTransit's request client names one in its response address, and matches answers by request id and message type.
/// </summary>
internal sealed record ReplyAddress(string Queue, string? CorrelationId)
{
    private const string EnvelopeType = "application/vnd.masstransit+json";
    private const string OwnTypes = "urn:message:Dispatch.Messages:";

    public string? RequestId { get; init; }
    public bool IsEnveloped { get; init; }

    /// <summary>The client's own names for the request, and for the two answers.</summary>
    public string? RequestType { get; init; }
    public string? CompletedType { get; init; }
    public string? FailedType { get; init; }

    /// <summary>The request in a delivery, out of its envelope if it has one, and where to answer if anywhere.</summary>
    public static (byte[] Request, ReplyAddress? ReplyTo) Open(ConsumeContext delivery)
    {
        var body = delivery.ReceiveContext.Body.GetBytes();
        var properties = delivery.GetPayload<RabbitMqBasicConsumeContext>().Properties;
        var envelope =
            properties.ContentType?.StartsWith(EnvelopeType, StringComparison.OrdinalIgnoreCase) == true
                ? Envelope.Read(body)
                : null;
        var request = envelope is null
            ? body
            : System.Runtime.InteropServices.JsonMarshal.GetRawUtf8Value(envelope.Message).ToArray();
        var queue = properties.ReplyTo is { Length: > 0 } named
            ? named
            : QueueOf(envelope?.ResponseAddress ?? Header(MassTransit.MessageHeaders.ResponseAddress));
        if (queue is null)
            return (request, null);

        var requestType = envelope?.MessageType?.FirstOrDefault()
            ?? Header(MassTransit.MessageHeaders.MessageType)?.Split(';')[0];
        var accepted = envelope?.Accepted() ?? [];
        var failed = accepted.FirstOrDefault(type => NameHas(type, "Fail", "Error", "Reject"));
        var completed = accepted.FirstOrDefault(type => NameHas(type, "Complete"))
            ?? accepted.FirstOrDefault(type => type != failed && !NameHas(type, "Progress"));
        return (
            request,
            new ReplyAddress(queue, properties.CorrelationId)
            {
                RequestId = envelope?.RequestId ?? Header(MassTransit.MessageHeaders.RequestId),
                IsEnveloped = envelope is not null,
                RequestType = requestType,
                CompletedType = completed,
                FailedType = failed,
            }
        );

        string? Header(string name) => delivery.Header(name);
    }

    /// <summary>Every receive endpoint of MassTransit is a queue with the name that ends its address.</summary>
    private static string? QueueOf(string? address) =>
        Uri.TryCreate(address, UriKind.Absolute, out var uri)
        && Uri.UnescapeDataString(uri.AbsolutePath.Split('/')[^1]) is { Length: > 0 and < 256 } name
            ? name
            : null;

    private static bool NameHas(string type, params string[] words) =>
        words.Any(word =>
            type[(type.LastIndexOfAny([':', '+']) + 1)..].Contains(word, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>Goes through the default exchange, which drops the message if the client has gone.</summary>
    public async Task SendAsync(IBus bus, SolveReport report, CancellationToken cancel)
    {
        var endpoint = await bus.GetSendEndpoint(
            new Uri($"exchange:{MassTransit.RabbitMqTransport.RabbitMqExchangeNames.ReplyTo}")
        );
        // With the request's id on it, progress would be taken for the answer.
        var requestId = report.IsAnswer ? RequestId : null;
        var (message, type) = Dress(report);
        var body = Json.ToBytes(
            IsEnveloped
                ? new
                {
                    MessageId = Guid.NewGuid(),
                    RequestId = requestId,
                    MessageType = (string[])[type],
                    Message = message,
                }
                : message
        );
        await endpoint.Send(
            new RawMessage { Body = body },
            sending =>
            {
                sending.SetRoutingKey(Queue);
                sending.CorrelationId = null;
                sending.GetPayload<RabbitMqSendContext>().BasicProperties.CorrelationId = CorrelationId;
                if (IsEnveloped)
                    sending.ContentType = new ContentType(EnvelopeType);
                if (IsEnveloped || RequestId is null)
                    return;
                sending.Headers.Set(MassTransit.MessageHeaders.RequestId, requestId);
                sending.Headers.Set(MassTransit.MessageHeaders.MessageType, type);
            },
            cancel
        );
    }

    /// <summary>A client that awaits only success hears of failure as a fault, which it throws, and so does not wait in vain.</summary>
    private (object Message, string Type) Dress(SolveReport report)
    {
        if (!report.IsAnswer)
            return (report, Sibling("SolveProgress"));
        if (report.Result is not null)
            return (report, CompletedType ?? Sibling("SolveCompleted"));
        if (FailedType is not null || CompletedType is null || RequestType is null)
            return (report, FailedType ?? Sibling("SolveFailed"));
        var fault = new
        {
            FaultId = Guid.NewGuid(),
            Timestamp = DateTime.UtcNow,
            Exceptions = report.Errors!.Select(error => new
            {
                ExceptionType = report.Type,
                Message = error.ToString(),
            }),
        };
        return (fault, $"urn:message:MassTransit:Fault[[{RequestType.Replace("urn:message:", "")}]]");
    }

    /// <summary>A type of this name, declared beside the request's.</summary>
    private string Sibling(string name) =>
        (RequestType is null ? OwnTypes : RequestType[..(RequestType.LastIndexOfAny([':', '+']) + 1)]) + name;

    private sealed record Envelope(
        JsonElement Message,
        string? RequestId,
        string? ResponseAddress,
        string?[]? MessageType,
        Dictionary<string, JsonElement>? Headers
    )
    {
        /// <summary>Null for a body that is no envelope, whatever its content type says; it is then read as a bare request.</summary>
        public static Envelope? Read(byte[] body)
        {
            try
            {
                return Json.Read<Envelope>(body) is { Message.ValueKind: not JsonValueKind.Undefined } envelope
                    ? envelope
                    : null;
            }
            catch (JsonException)
            {
                return null;
            }
        }

        public string[] Accepted() =>
            Headers?.GetValueOrDefault(MassTransit.MessageHeaders.Request.Accept)
                is { ValueKind: JsonValueKind.Array } types
                ? [.. types.EnumerateArray().Select(type => type.ToString())]
                : [];
    }
}
