using System.Runtime.InteropServices;
using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Worker.Solves;

/// <summary>The JSON in which MassTransit wraps a message by default, as far as a solve request needs it.</summary>
internal sealed record MassTransitEnvelope(
    JsonElement Message,
    string? RequestId,
    string? ResponseAddress,
    string?[]? MessageType,
    Dictionary<string, JsonElement>? Headers
)
{
    public const string ContentType = "application/vnd.masstransit+json";

    /// <summary>Null for a body that is no envelope, whatever its content type says.</summary>
    public static MassTransitEnvelope? Read(byte[] body, string? contentType)
    {
        if (contentType?.StartsWith(ContentType, StringComparison.OrdinalIgnoreCase) != true)
            return null;

        try
        {
            var envelope = Json.Read<MassTransitEnvelope>(body);
            return envelope is { Message.ValueKind: not JsonValueKind.Undefined } ? envelope : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public byte[] MessageBytes() => JsonMarshal.GetRawUtf8Value(Message).ToArray();

    /// <summary>The URNs of the message types that the client would take for an answer.</summary>
    public string[] AcceptedTypes()
    {
        var accept = Headers?.GetValueOrDefault(MassTransit.MessageHeaders.Request.Accept);
        if (accept is not { ValueKind: JsonValueKind.Array } types)
            return [];
        return [.. types.EnumerateArray().Select(type => type.ToString())];
    }
}
