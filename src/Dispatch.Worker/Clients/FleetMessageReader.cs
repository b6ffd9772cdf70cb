using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Plans;

namespace Dispatch.Worker.Clients;

/// <summary>Reads the messages that a client follows, and no others.</summary>
internal static class FleetMessageReader
{
    public static FleetMessage? Read(ReadOnlySpan<byte> json) =>
        TypeOf(json) switch
        {
            "plan.updated" => Json.Read<Plan>(json),
            "plan.changed" => Json.Read<PlanChanged>(json),
            "order.closed" => Json.Read<OrderClosed>(json),
            "event.rejected" => Json.Read<EventRejected>(json),
            _ => null,
        };

    /// <summary>A fleet writes the type first, so it is the third token, after the brace and its own name.</summary>
    private static string? TypeOf(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json);
        var hasThirdToken = reader.Read() && reader.Read() && reader.Read();
        return hasThirdToken ? reader.GetString() : null;
    }
}
